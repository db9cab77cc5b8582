import { byteTables, lookUp, lowestBit, nonZeroBytes } from '../bits.js';
import { BATCH_SIZE, type Changes } from '../changes.js';
import { viewOf } from '../input/blocks.js';

/** Samples are taken in stretches of this many, with a look for idle ones between. */
const STRETCH = 512;
/** The bytes whose changes fit one 32-bit mask. */
const GROUP = 32;
/** By the size of a sample: the bits of that mask at which samples start. */
const SAMPLE_STARTS: Record<number, number | undefined> = { 1: -1, 2: 0x55555555, 4: 0x11111111 };

/** Finds the changes in raw little-endian samples of `unitSize` bytes. */
export class SampleScanner {
  private readonly table: Int32Array;
  /** The selected bits of the samples in a word. */
  private readonly watched: number;
  private sample = 0;
  private partial: Buffer = Buffer.alloc(0);

  /** `bits` are the bits of a sample that make up a level, lowest first. */
  constructor(
    private readonly unitSize: number,
    bits: readonly number[],
    private readonly out: Changes,
  ) {
    const masks = new Int32Array(unitSize * 8);
    bits.forEach((bit, index) => {
      masks[bit] |= 1 << index;
    });
    this.table = byteTables(masks);
    this.watched = 0;
    for (let bit = 0; bit < 32; bit++) if (masks[bit % masks.length] !== 0) this.watched |= 1 << bit;
  }

  get midSample(): boolean {
    return this.partial.length > 0;
  }

  /** Yields whenever the output is full. */
  *scan(chunk: Buffer): Generator<void> {
    const { unitSize, out } = this;
    const bytes = this.midSample ? Buffer.concat([this.partial, chunk]) : chunk;
    const end = bytes.length - (bytes.length % unitSize);
    for (let at = 0; at < end; ) {
      at = this.fill(bytes, at, end);
      out.endTick = this.sample;
      if (out.full) yield;
    }
    this.partial = Buffer.from(bytes.subarray(end));
  }

  skip(samples: number): void {
    this.sample += samples;
    this.out.endTick = this.sample;
  }

  private fill(bytes: Buffer, start: number, end: number): number {
    const { unitSize, out } = this;
    const view = viewOf(bytes);
    const starts = SAMPLE_STARTS[unitSize];
    const stretch = STRETCH * unitSize;
    let at = start;
    while (at < end && out.count < BATCH_SIZE) {
      const before = out.count;
      const stop = Math.min(end, at + stretch);
      // The fast paths look at the sample before a stretch, and load whole words.
      const inside = at > 0 && stop + 4 <= end;
      if (inside && starts !== undefined) this.takeGroups(bytes, view, at, stop, starts);
      else if (inside && unitSize === 3) this.takeTriples(view, at, stop);
      else this.takeEach(bytes, at, stop);
      const next = out.count === before ? this.skipIdle(bytes, stop, end) : stop;
      this.sample += (next - at) / unitSize;
      at = next;
    }
    return at;
  }

  /** A stretch is idle if it equals itself shifted by one sample, which memcmp tells faster than any loop here. */
  private skipIdle(bytes: Buffer, start: number, end: number): number {
    const { unitSize } = this;
    let at = start;
    for (let length = STRETCH * unitSize; at < end; length *= 2) {
      const stop = Math.min(end, at + length);
      if (bytes.compare(bytes, at - unitSize, stop - unitSize, at, stop) !== 0) break;
      at = stop;
    }
    return at;
  }

  /** Compares each word with the one a sample earlier, and then visits only the samples that differ. */
  private takeGroups(bytes: Buffer, view: DataView, start: number, end: number, starts: number): void {
    const { table, out } = this;
    const { times, levels } = out;
    const size = this.unitSize | 0;
    const watched = this.watched | 0;
    const shift = size >> 1;
    let count = out.count | 0;
    let time = +this.sample;
    for (let group = start | 0; group < end; group = (group + GROUP) | 0, time += GROUP >> shift) {
      let changed = 0;
      for (let offset = 0; offset < GROUP; offset += 8) {
        const at = (group + offset) | 0;
        const before = (at - size) | 0;
        const low = view.getInt32(at, true) ^ view.getInt32(before, true);
        const high = view.getInt32((at + 4) | 0, true) ^ view.getInt32((before + 4) | 0, true);
        changed |= (nonZeroBytes(low & watched) | (nonZeroBytes(high & watched) << 4)) << offset;
      }
      if (size > 1) changed |= changed >>> 1;
      if (size > 2) changed |= changed >>> 2;
      for (changed &= starts; changed !== 0; changed &= (changed - 1) | 0) {
        const offset = lowestBit(changed);
        const at = (group + offset) | 0;
        times[count] = time + (offset >> shift);
        levels[count] = size === 1 ? table[bytes[at]] : lookUp(table, view.getInt32(at, true));
        count = (count + 1) | 0;
      }
    }
    out.count = count;
  }

  private takeTriples(view: DataView, start: number, end: number): void {
    const { table, out } = this;
    const { times, levels } = out;
    const watched = this.watched & 0xffffff;
    let count = out.count | 0;
    let previous = view.getInt32(start - 3, true) & watched;
    for (let at = start | 0, time = +this.sample; at < end; at = (at + 3) | 0, time++) {
      const sample = view.getInt32(at, true) & watched;
      if (sample === previous) continue;
      previous = sample;
      times[count] = time;
      levels[count++] = lookUp(table, sample);
    }
    out.count = count;
  }

  private takeEach(bytes: Buffer, start: number, end: number): void {
    const { unitSize, out } = this;
    for (let at = start, time = this.sample; at < end; at += unitSize, time++) out.add(time, this.levelAt(bytes, at));
  }

  private levelAt(bytes: Buffer, at: number): number {
    let level = 0;
    for (let byte = 0; byte < this.unitSize; byte++) level |= this.table[(byte << 8) | bytes[at + byte]];
    return level;
  }
}
