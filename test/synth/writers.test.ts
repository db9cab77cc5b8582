import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decode } from '../../src/index.js';
import { command, delay } from '../../src/synth/steps.js';
import { WRITERS } from '../../src/synth/writers/formats.js';
import type { CreateWriter } from '../../src/synth/writers/writer.js';
import { generateCapture, wrongPixels } from '../support/generated.js';
import { hasProgram } from '../support/outside.js';
import { scratchFolder } from '../support/scratch.js';

const scratch = scratchFolder();
const init = [command(0x11), delay(0.02), command(0x3a, 0x55)];

function text(create: CreateWriter, sampleRate: number, samples: number[], length: number) {
  let written = '';
  const writer = create({ names: ['A', 'B'], sampleRate }, (bytes) => {
    written += Buffer.from(bytes).toString();
  });
  writer.push(Float64Array.from(samples), Int32Array.of(1, 2, 3), 3);
  writer.finish(length);
  return written;
}

describe('text formats', () => {
  it('Logic 2 CSV has a row for each change, in nanoseconds even after an hour', () => {
    expect(text(WRITERS.csv, 24e6, [0, 1, 86_400_000_002], 86_400_000_003)).toBe(
      'Time [s],A,B\n0.000000000,1,0\n0.000000042,0,1\n3600.000000083,1,1\n3600.000000125,1,1\n',
    );
  });

  it('sigrok CSV has a row for each sample', () => {
    expect(text(WRITERS['sigrok-csv'], 1_500_000, [0, 2, 3], 4)).toMatch(
      /; Samplerate: 1500 kHz\nlogic,logic\n1,0\n1,0\n0,1\n1,1\n$/,
    );
  });

  it.each([
    [40e6, '1 ns', 25],
    [1e6, '1 us', 1],
    [20e6, '10 ns', 5],
    [24e6, '100 ps', 417],
  ])('VCD at %i Hz counts in steps of %s, and lists only what changed', (rate, step, first) => {
    const lines = text(WRITERS.vcd, rate, [0, 1, 2], 3);
    expect(lines).toContain(`$timescale ${step} $end`);
    expect(lines).toMatch(new RegExp(`\n#0 1! 0"\n#${first} 0! 1"\n#\\d+ 1!\n#\\d+\n$`));
  });
});

describe('every format', () => {
  const files = ['a.sr', 'a.vcd', 'a.csv', 'a.sigrok-csv', 'a.CSV.GZ', 'a.vcd.gz', 'a.sr.gz', 'a.sal', 'a.dsl'];

  it.each(files)('%s gives back any picture on any number of channels', async (file) => {
    const cases = fc.record({
      bus: fc.constantFrom('spi4', '8080-8', '8080-16'),
      clock: fc.constantFrom(1e6, 6e6, 10e6),
      data: fc.uint8Array({ minLength: 140, maxLength: 140 }),
    });
    const property = fc.asyncProperty(cases, async ({ bus, clock, data }) => {
      const picture = { width: 7, height: 5, data: data.map((value, at) => (at % 4 === 3 ? 255 : value)) };
      const sent = generateCapture(scratch.path(file), { controller: 'gc9a01a', bus, clock, init, picture });
      const result = await decode(sent.path, { controller: 'gc9a01a', bus, map: sent.map });
      expect(wrongPixels(sent, result.picture)).toBe(0);
    });
    await fc.assert(property, { seed: 7, numRuns: 3 });
  });

  it('a wait of many .sr members keeps its length', async () => {
    const sent = generateCapture(scratch.path('wait.sr'), { init: [command(0x11), delay(700), command(0x29)] });
    const { commands } = await decode(sent.path, { controller: 'st7789v2', bus: 'spi4', map: sent.map });
    expect(commands[1].time - commands[0].time).toBeCloseTo(0.7, 5);
  });

  it.each(['sr', 'vcd.gz'])('the same options give the same bytes in .%s', (extension) => {
    const [first, second] = ['one', 'two'].map((name) =>
      generateCapture(scratch.path(`${name}.${extension}`), { init }),
    );
    expect(readFileSync(first.path).equals(readFileSync(second.path))).toBe(true);
  });
});

describe.skipIf(!hasProgram('sigrok-cli'))('sigrok-cli', () => {
  const picture = { width: 2, height: 1, data: Uint8Array.of(255, 0, 0, 255, 0, 255, 255, 255) };
  const BYTES = '113a552a000000012b000000002cf80007ff';
  const sigrok = (path: string, ...args: string[]) => spawnSync('sigrok-cli', ['-i', path, ...args]).stdout;

  it.each([
    ['s.sr', 0, []],
    ['s.sr', 1, []],
    ['s.vcd', 2, ['-I', 'vcd']],
    ['s.vcd', 3, ['-I', 'vcd']],
  ] as const)('reads the same bytes from %s in SPI mode %i', (file, spiMode, input) => {
    const { path } = generateCapture(scratch.path(file), { init, picture, spiMode });
    const decoder = `spi:clk=SCK:mosi=MOSI:cs=CS:cpol=${spiMode >> 1}:cpha=${spiMode & 1}`;
    expect(sigrok(path, ...input, '-P', decoder, '-B', 'spi=mosi').toString('hex')).toBe(BYTES);
  });

  it.each(['p.sr', 'p.vcd'])('reads the same bytes from the 8080 bus in %s', (file) => {
    const { path } = generateCapture(scratch.path(file), { init, picture, bus: '8080-8' });
    const lines = Array.from({ length: 8 }, (_, line) => `d${line}=D${line}`).join(':');
    const input = file.endsWith('vcd') ? ['-I', 'vcd'] : [];
    const items = sigrok(path, ...input, '-P', `parallel:clk=WR:${lines}`, '-A', 'parallel=items').toString();
    // Its parallel decoder reports a word only once the next has come.
    expect(items.replace(/parallel-1: |\n/g, '').slice(0, BYTES.length - 2)).toBe(BYTES.slice(0, -2));
  });
});
