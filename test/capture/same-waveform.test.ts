import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { PackedRows } from '../../src/capture/csv/packed-rows.js';
import { PlainRows } from '../../src/capture/csv/plain-rows.js';
import { RowScanner } from '../../src/capture/csv/row-scanner.js';
import { Archive } from '../../src/capture/input/archive.js';
import { Source } from '../../src/capture/input/source.js';
import { PlainChanges } from '../../src/capture/vcd/plain-changes.js';
import { ScalarScanner } from '../../src/capture/vcd/scalar-scanner.js';
import { scratchFolder } from '../support/scratch.js';
import { read } from './support/read.js';
import { binaryChannel, dsl, RATE, sr, type Waveform, WRITERS, waveformOf, waveforms } from './support/writers.js';

const scratch = scratchFolder();
afterEach(() => vi.restoreAllMocks());

/** Cuts what files and archive members yield into pieces, in one buffer that the next piece overwrites. */
function chunkInto(size: number) {
  vi.restoreAllMocks();
  for (const prototype of [Source.prototype, Archive.prototype]) {
    const original = prototype.chunks;
    vi.spyOn(prototype, 'chunks').mockImplementation(async function* (...parameters) {
      const piece = Buffer.alloc(size);
      for await (const chunk of original.apply(this, parameters)) {
        for (let at = 0; at < chunk.length; at += size) yield piece.subarray(0, chunk.copy(piece, 0, at));
      }
    });
  }
}

async function expectWaveform(path: string, wave: Waveform, selection: number[]) {
  const { changes, ticksPerSecond, error, notices } = await read(path, { selection });
  const expected = wave.changes
    .map(([sample, level]) => [sample, selection.reduce((all, n, bit) => all | (((level >> n) & 1) << bit), 0)])
    .filter(([, level], index, all) => level !== all[index - 1]?.[1]);
  expect({ error, notices }).toEqual({ error: undefined, notices: [] });
  const samples = changes.map(([time, level]) => [Math.round((time / ticksPerSecond) * RATE), level]);
  expect(samples.join(' ')).toBe(expected.join(' '));
}

const picks = fc.array(fc.nat(), { minLength: 1, maxLength: 32, size: 'max' });

describe('one waveform', () => {
  it.each(Object.keys(WRITERS))('is read back from %s, for any selection and chunking', async (format) => {
    const chunkSizes = fc.constantFrom(7, 61, 509, 1 << 16);
    const property = fc.asyncProperty(waveforms, picks, chunkSizes, async (wave, picked, size) => {
      chunkInto(format === 'sigrok CSV' ? size + 300 : size);
      const selection = picked.map((pick) => pick % wave.channels);
      await expectWaveform(scratch.write('wave', WRITERS[format](wave)), wave, selection);
    });
    await fc.assert(property, { seed: 1, numRuns: 10, endOnFailure: true });
  });

  it('is read back from a binary export, by its folder or by one of its files', async () => {
    let run = 0;
    const property = fc.asyncProperty(waveforms, async (wave) => {
      const all = Array.from({ length: wave.channels }, (_, channel) => channel);
      const folder = `export${run++}`;
      const paths = all.map((n) => scratch.write(`${folder}/digital_${n}.bin`, binaryChannel(wave, n)));
      await expectWaveform(run % 2 ? scratch.path(folder) : paths[1], wave, all);
    });
    await fc.assert(property, { seed: 2, numRuns: 8 });
  });

  const long = waveformOf(
    5,
    Array.from({ length: 80_000 }, (_, index) => [1 + (index % 3), (index * index * 7) >> 3]),
  );
  it.each(['Logic 2 CSV', 'VCD of scalars', '.sr', '.dsl'])(
    'of several batches is read back from %s',
    async (format) => {
      await expectWaveform(scratch.write('long', WRITERS[format](long)), long, [0, 1, 2, 3, 4]);
    },
  );

  it.each([7, 16, 24, 30])('of %i channels is read back from members that are inflated ahead', async (channels) => {
    const steps = Array.from({ length: 9000 }, (_, index) => [1 + (index % 7) ** 2 * 3, Math.imul(index, 0x9e3779b1)]);
    const wave = waveformOf(channels, steps);
    await expectWaveform(scratch.write('wide.sr', sr(wave, undefined, 100_001)), wave, [channels - 1, 0, 3]);
  });

  it('keeps its times across members that are idle at the same level, and at another', async () => {
    const idle = waveformOf(2, [
      [300_000, 1],
      [3, 2],
      [500_000, 1],
      [400_000, 2],
      [1, 0],
    ]);
    await expectWaveform(scratch.write('idle.sr', sr(idle, undefined, 1 << 16)), idle, [0, 1]);
    await expectWaveform(scratch.write('idle.dsl', dsl(idle, undefined, 1 << 13)), idle, [0, 1]);
  });
});

describe('a fast path', () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...'0011279xzX ,.#b\n"e-')), { maxLength: 3 });

  /** Returns the bytes that `method` took. */
  async function expectSameAsPlain(format: string, waves: fc.Arbitrary<Waveform>, FastPath, method = 'scan') {
    let taken = 0;
    const original = FastPath.prototype[method];
    const property = fc.asyncProperty(waves, edits, async (wave, changes) => {
      const text = [...(WRITERS[format](wave) as string)];
      for (const [place, character] of changes) text[text.length - 1 - (place % (text.length >> 1))] = character;
      const path = scratch.write('edited', text.join(''));
      const scan = vi.spyOn(FastPath.prototype, method).mockImplementation(function (bytes, start, ...rest) {
        const end = original.call(this, bytes, start, ...rest);
        taken += end - start;
        return end;
      });
      const fast = await read(path).catch(String);
      scan.mockImplementation((_, start) => start);
      expect(JSON.stringify(fast)).toBe(JSON.stringify(await read(path).catch(String)));
      scan.mockRestore();
    });
    await fc.assert(property, { seed: 3, numRuns: 25, endOnFailure: true });
    return taken;
  }

  it.each([
    ['Logic 2 CSV', PlainRows],
    ['DSView CSV', PlainRows],
    ['sigrok CSV with drifting times', PlainRows],
    ['CSV of packed levels', PackedRows],
    ['VCD of scalars', PlainChanges],
    ['VCD of a vector', PlainChanges],
  ])('gives the changes and messages of the plain path on %s, sound or damaged', async (format, FastPath) => {
    expect(await expectSameAsPlain(format, waveforms, FastPath)).toBeGreaterThan(10_000);
  });

  const longWaves = fc.tuple(fc.integer({ min: 1, max: 30 }), fc.nat()).map(([channels, seed]) =>
    waveformOf(
      channels,
      Array.from({ length: 3500 }, (_, index) => [
        1 + ((index * seed) % 7) ** 5,
        Math.imul(index + seed, 0x9e3779b1) >>> 2,
      ]),
    ),
  );
  it.each([
    ['Logic 2 CSV', RowScanner, 'takeRun'],
    ['VCD of scalars', ScalarScanner, 'scan'],
  ])('in SIMD does so too on %s', async (format, FastPath, method) => {
    expect(await expectSameAsPlain(format, longWaves, FastPath, method)).toBeGreaterThan(500_000);
  });

  it('in SIMD follows times that are negative, grow a digit or lose their last zeros', async () => {
    const ticks = Array.from({ length: 9000 }, (_, index) => (index - 3000) * 2_500_010);
    const spelt = (tick: number, index: number) => (tick / 1e9).toFixed(9).replace(index > 8000 ? /0+$/ : /^$/, '');
    const rows = ticks.map((tick, index) => `${spelt(tick, index)},${index & 1}\n`);
    const { changes } = await read(scratch.write('signed.csv', `Time [s],A\n${rows.join('')}`));
    expect(changes.map(([time]) => time)).toEqual(ticks);
  });
});
