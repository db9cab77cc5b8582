import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import type { CreateWriter } from '../../../src/synth/writers/writer.js';
import { dslWriter, pack, RATE, SALEAE, salWriter } from '../../support/analyzer-writers.js';

export { RATE };

/** Levels from each sample number on, at `RATE`. */
export interface Waveform {
  channels: number;
  changes: [number, number][];
  length: number;
}

export function waveformOf(channels: number, steps: [number, number][]): Waveform {
  const changes: [number, number][] = [];
  let length = 0;
  for (const [duration, bits] of steps) {
    const level = bits & (2 ** channels - 1);
    if (changes.at(-1)?.[1] !== level) changes.push([length, level]);
    length += duration;
  }
  return { channels, changes, length: length + 1 };
}

export const waveforms = fc
  .tuple(
    fc.constantFrom(2, 5, 8, 11, 16, 21, 30),
    fc.array(
      fc.tuple(
        fc.oneof({ weight: 30, arbitrary: fc.integer({ min: 1, max: 5 }) }, fc.integer({ min: 60, max: 900 })),
        fc.nat(),
      ),
      {
        minLength: 3,
        maxLength: 250,
        size: 'max',
      },
    ),
  )
  .map(([channels, steps]) => waveformOf(channels, steps));

const each = <T>({ channels }: Waveform, make: (channel: number) => T) =>
  Array.from({ length: channels }, (_, n) => make(n));
const cells = (wave: Waveform, level: number) => each(wave, (channel) => (level >> channel) & 1);
const names = (wave: Waveform) => each(wave, (channel) => `P${channel}`);
const lines = (rows: string[]) => `${rows.join('\n')}\n`;

function samplesOf({ changes, length }: Waveform) {
  const samples = new Int32Array(length);
  for (const [index, [sample, level]] of changes.entries()) samples.fill(level, sample, changes[index + 1]?.[0]);
  return [...samples];
}

function togglesOf({ changes }: Waveform, channel: number) {
  return changes
    .filter(([, level], at) => at > 0 && ((level ^ changes[at - 1][1]) >> channel) & 1)
    .map(([time]) => time);
}

function table(wave: Waveform, top: string[], delimiter: string, time: (sample: number) => string | number) {
  return lines([
    ...top,
    ...wave.changes.map(([sample, level]) => [time(sample), ...cells(wave, level)].join(delimiter)),
  ]);
}

export function zip(members: Record<string, string | Uint8Array>, level: 0 | 6 = 6) {
  const entries = Object.entries(members).map(([name, content]) => [name, Buffer.from(content)]);
  return zipSync(Object.fromEntries(entries), { level, mtime: new Date(2024, 0, 1) });
}

function written(wave: Waveform, create: CreateWriter) {
  const pieces: Buffer[] = [];
  const writer = create({ names: names(wave), sampleRate: RATE }, (bytes) => pieces.push(Buffer.from(bytes)));
  const { changes } = wave;
  writer.push(
    Float64Array.from(changes, ([sample]) => sample),
    Int32Array.from(changes, ([, level]) => level),
    changes.length,
  );
  writer.finish(wave.length);
  return Buffer.concat(pieces);
}

const sal = (version: number) => (wave: Waveform, level?: 0) =>
  written(wave, salWriter({ version, chunkSamples: 500, level, named: false }));

export function binaryChannel(wave: Waveform, channel: number) {
  const times = togglesOf(wave, channel).map((sample) => pack('f8', sample / RATE));
  const initial = (wave.changes[0][1] >> channel) & 1;
  return Buffer.concat([
    SALEAE,
    pack('u4 u4 u4 f8 f8 u8', 0, 0, initial, 0, wave.length / RATE, times.length),
    ...times,
  ]);
}

export function sr(wave: Waveform, level?: 0, memberBytes = 3001) {
  const unit = Math.ceil(wave.channels / 8);
  const data = Buffer.alloc(wave.length * unit);
  for (const [index, sample] of samplesOf(wave).entries()) data.writeUIntLE(sample, index * unit, unit);
  const probes = each(wave, (channel) => `probe${channel + 1}=P${channel}`);
  const members: Record<string, string | Uint8Array> = {
    version: '2',
    metadata: lines([
      '[device 1]',
      'capturefile=logic-1',
      `total probes=${wave.channels}`,
      'samplerate=24 MHz',
      ...probes,
      `unitsize=${unit}`,
    ]),
  };
  for (let index = Math.ceil(data.length / memberBytes); index > 0; index--) {
    members[`logic-1-${index}`] = data.subarray((index - 1) * memberBytes, index * memberBytes);
  }
  return zip(members, level);
}

export const dsl = (wave: Waveform, level?: 0, blockBytes = 301) => written(wave, dslWriter({ blockBytes, level }));

function scalarVcd(wave: Waveform) {
  const code = (channel: number) => (channel < 9 ? String.fromCharCode(33 + channel) : `b${channel}`);
  const body = wave.changes.map(([sample, level], index) => {
    const changed = index > 0 ? level ^ wave.changes[index - 1][1] : -1;
    const values = each(wave, (n) => ((changed >> n) & 1 ? ` ${(level >> n) & 1}${code(n)}` : ''));
    return `#${Math.round((sample * 1e12) / RATE)}${values.join('')}`;
  });
  return lines([
    '$timescale 1ps $end',
    ...each(wave, (n) => `$var wire 1 ${code(n)} P${n} $end`),
    '$enddefinitions $end',
    ...body,
  ]);
}

function vectorVcd({ channels, changes }: Waveform) {
  const body = changes.map(([sample, level]) => `#${Math.round((sample * 1e9) / RATE)}\r\nb${level.toString(2)} #\r`);
  return lines([
    '$timescale 1 ns $end',
    `$var reg ${channels} # p [${channels - 1}:0] $end $enddefinitions $end`,
    ...body,
  ]);
}

const logic2 = (wave: Waveform) =>
  table(wave, [`Time [s],${names(wave)}`], ',', (sample) => (sample / RATE).toFixed(9));
const sigrokTop = (wave: Waveform, time: string) => [
  '; CSV generated by libsigrok 0.5.2',
  `; Channels (${wave.channels}/32): ${names(wave).join(', ')}`,
  '; Samplerate: 24 MHz',
  time + each(wave, () => 'logic'),
];

/** With level 0, an archive's members are stored, which lets a mutation reach their content. */
export const WRITERS: Record<string, (wave: Waveform, level?: 0) => string | Uint8Array> = {
  'Logic 2 CSV': logic2,
  'Logic 2 CSV with ISO times': (wave) =>
    table(wave, [`Time [s],${names(wave)}`], ',', (n) => `2022-06-24T18:51:08${(n / RATE).toFixed(9).slice(1)}+00:00`),
  'Logic 1.x CSV': (wave) => table(wave, [`Time[s], ${names(wave).join(', ')}`], ', ', (n) => (n / RATE).toFixed(15)),
  'CSV of packed levels': ({ changes }) =>
    lines([
      '#WaveForms',
      'Time[s], Data[Hex]',
      ...changes.map(([n, level]) => `${(n / RATE).toFixed(15)}, ${level.toString(16)}`),
    ]),
  'quoted CSV': (wave) => logic2(wave).replace(/[^,\n]+/g, '"$&"'),
  'CSV with semicolons and CRLF': (wave) =>
    logic2(wave).replaceAll(',', ';').replaceAll('.', ',').replaceAll('\n', '\r\n'),
  'UTF-16 CSV': (wave) => Buffer.from(`\ufeff${logic2(wave)}`, 'utf16le'),
  'gzipped CSV': (wave) => gzipSync(logic2(wave)),
  'DSView CSV': (wave) =>
    table(wave, ['; Sample rate: 24 MHz', `Time(s), ${names(wave).join(', ')}`], ',', (n) =>
      (n / RATE).toExponential(8),
    ),
  'sigrok CSV': (wave) => lines([...sigrokTop(wave, ''), ...samplesOf(wave).map((level) => cells(wave, level).join())]),
  'sigrok CSV with drifting times': (wave) => table(wave, sigrokTop(wave, 'nanoseconds,'), ',', (n) => (n + 1) * 41),
  'sigrok CSV with truncated times': (wave) =>
    table(wave, sigrokTop(wave, 'Time,'), ',', (n) => Math.floor((n * 1e9) / RATE)),
  'VCD of scalars': scalarVcd,
  'VCD of a vector': vectorVcd,
  '.sr': sr,
  '.dsl': dsl,
  '.sal version 1': sal(1),
  '.sal version 3': sal(3),
};
