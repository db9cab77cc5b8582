// Writers of .sal and .dsl. They hold only what lcdtrace reads, so the analyzers' own programs may not open them.
import { Archive, deflate } from '../../src/synth/writers/archive.js';
import { rateText, runWriter } from '../../src/synth/writers/runs.js';
import type { CreateWriter } from '../../src/synth/writers/writer.js';

/** Its period is no whole number of nanoseconds, so that every format's rounding is exercised. */
export const RATE = 24e6;

/** Little-endian fields: `pack('u4 f8', 1, 0.5)`. */
export function pack(layout: string, ...values: number[]) {
  const parts = layout.split(' ').map((field, index) => {
    const bytes = Buffer.alloc(8);
    if (field === 'f8') bytes.writeDoubleLE(values[index]);
    else bytes.writeBigUInt64LE(BigInt(values[index]));
    return bytes.subarray(0, Number(field[1]));
  });
  return Buffer.concat(parts);
}

export const SALEAE = Buffer.from('<SALEAE>');

export function salHeader(version: number, chunks: number, trim?: [number, number], rate = RATE) {
  const range = trim ? pack('u1 u8 u1 u8', 1, trim[0], 1, trim[1]) : pack('u1 u1', 0, 0);
  return Buffer.concat([SALEAE, pack('u4 u4 u1 f8 u8 f8', version, 100, 1, rate, 0, 0), range, pack('u8', chunks)]);
}

export function salChunk(version: number, first: number, end: number, level: number, runs: number[], rate = RATE) {
  const head =
    version === 1
      ? pack('u8 u8 u8 u8 u8 u8', first, end, end - first, rate, 1, runs.length)
      : pack('u8 u8 u2 u8', first, end, level, runs.length);
  return Buffer.concat([head, Buffer.from(runs), version === 1 ? pack('u8 u8 u8 u4', 1, 0, 0, level) : Buffer.of()]);
}

/** A run's length less one: six bits in the first byte and seven in each further one, high digits first. */
function pushRun(bytes: number[], length: number) {
  const value = length - 1;
  if (value < 64) {
    bytes.push(value);
    return;
  }
  const digits = [value % 128];
  let rest = Math.floor(value / 128);
  for (; rest >= 64; rest = Math.floor(rest / 128)) digits.unshift(0x80 | (rest % 128));
  bytes.push(0x40 | rest, ...digits);
}

/** A channel is one member, so its runs (a byte for each edge) are held until the end. */
export function salWriter({ version = 3, chunkSamples = 1 << 18, level = 6, named = true } = {}): CreateWriter {
  return ({ names, sampleRate }, sink) => {
    const tracks = names.map(() => ({ chunks: [] as Buffer[], runs: [] as number[], since: 0 }));
    let [first, opening, held] = [0, 0, 0];
    const closeChunk = (end: number) => {
      for (const [channel, track] of tracks.entries()) {
        pushRun(track.runs, end - track.since);
        track.chunks.push(salChunk(version, first, end, (opening >>> channel) & 1, track.runs, sampleRate));
        Object.assign(track, { runs: [], since: end });
      }
      [first, opening] = [end, held];
    };
    const change = (sample: number, next: number) => {
      while (sample >= first + chunkSamples) closeChunk(first + chunkSamples);
      if (sample === first) opening = next;
      else
        for (let rest = next ^ held; rest !== 0; rest &= rest - 1) {
          const track = tracks[31 - Math.clz32(rest & -rest)];
          pushRun(track.runs, sample - track.since);
          track.since = sample;
        }
      held = next;
    };
    return {
      push(samples, levels, count) {
        for (let index = 0; index < count; index++) change(samples[index], levels[index]);
      },
      finish(length) {
        while (first < length) closeChunk(Math.min(length, first + chunkSamples));
        const archive = new Archive(sink);
        const rowsSettings = names.map((name, deviceChannel) => ({
          name,
          channel: { type: 'Digital', deviceChannel },
        }));
        archive.add('meta.json', deflate(JSON.stringify(named ? { data: { rowsSettings } } : {}), level));
        for (const [channel, { chunks }] of tracks.entries()) {
          const header = salHeader(version, chunks.length, undefined, sampleRate);
          archive.add(`digital-${channel}.bin`, deflate(Buffer.concat([header, ...chunks]), level));
        }
        archive.finish();
      },
    };
  };
}

/** Sets bits `from` up to `to`, the earliest in the lowest bit of a byte. */
function setBits(bytes: Uint8Array, from: number, to: number) {
  const [first, last] = [from >> 3, (to - 1) >> 3];
  const [head, tail] = [0xff << (from & 7), 0xff >> (7 - ((to - 1) & 7))];
  bytes[first] |= first === last ? head & tail : head;
  if (last > first + 1) bytes.fill(0xff, first + 1, last);
  if (last > first) bytes[last] = tail;
}

/** The default block is DSView's own, 2^24 samples. */
export function dslWriter({ blockBytes = 1 << 21, level = 6 } = {}): CreateWriter {
  return ({ names, sampleRate }, sink) => {
    const archive = new Archive(sink);
    const blocks = names.map(() => new Uint8Array(blockBytes));
    let [filled, stored] = [0, 0];
    const store = () => {
      for (const [channel, block] of blocks.entries()) {
        const name = `L-${channel}/${stored / (blockBytes * 8)}`;
        archive.add(name, deflate(block.subarray(0, Math.ceil(filled / 8)), level));
        block.fill(0);
      }
      [filled, stored] = [0, stored + filled];
    };
    const run = (held: number, length: number) => {
      for (let left = length; left > 0; ) {
        const count = Math.min(left, blockBytes * 8 - filled);
        for (let rest = held; rest !== 0; rest &= rest - 1)
          setBits(blocks[31 - Math.clz32(rest & -rest)], filled, filled + count);
        filled += count;
        left -= count;
        if (filled === blockBytes * 8) store();
      }
    };
    return runWriter(run, () => {
      if (filled > 0) store();
      const facts = [
        '[header]',
        'device mode = 0',
        `total samples = ${stored}`,
        `samplerate = ${rateText(sampleRate)}`,
      ];
      const probes = names.map((name, channel) => `probe${channel} = ${name}`);
      archive.add('header', deflate(`${[...facts, ...probes].join('\n')}\n`, level));
      archive.finish();
    });
  };
}

export const ANALYZER_WRITERS: Record<string, CreateWriter> = { sal: salWriter(), dsl: dslWriter() };
