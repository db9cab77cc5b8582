import { BATCH_SIZE, type Changes } from '../changes.js';
import { viewOf } from '../input/blocks.js';
import { levelOfWord } from '../reader.js';

/** Samples are taken in stretches of this many, with a look for idle ones between. */
const STRETCH = 256;

/** Finds the changes in raw little-endian samples of `unitSize` bytes. */
export class SampleScanner {
  /** For each byte of a sample, 256 entries: what that value of the byte adds to the level. */
  private readonly table: Int32Array;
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
    this.table = new Int32Array(unitSize * 256);
    for (let byte = 0; byte < unitSize; byte++) {
      const ofByte = masks.subarray(byte * 8);
      for (let value = 0; value < 256; value++) this.table[byte * 256 + value] = levelOfWord(value, ofByte);
    }
  }

  get midSample(): boolean {
    return this.partial.length > 0;
  }

  /** Yields whenever the output is full. */
  *scan(chunk: Buffer): Generator<void> {
    const { unitSize, out } = this;
    const bytes = this.midSample ? Buffer.concat([this.partial, chunk]) : chunk;
    const end = bytes.length - (bytes.length % unitSize);
    if (end > 0 && !out.flowing) out.add(0, this.levelAt(bytes, 0));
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
    let at = start;
    while (at < end && out.count < BATCH_SIZE) {
      const before = out.count;
      const stop = Math.min(end, at + STRETCH * unitSize);
      if (unitSize === 1) this.takeBytes(bytes, view, at, stop);
      else this.takeWide(bytes, at, stop);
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

  /** Stores every sample and advances only past a change: data bits would defeat the branch predictor. */
  private takeBytes(bytes: Buffer, view: DataView, start: number, end: number): void {
    const { table, out } = this;
    const { times, levels } = out;
    let count = out.count;
    let previous = levels[count - 1];
    let time = this.sample;
    let at = start;
    for (; at + 4 <= end; at += 4, time += 4) {
      const word = view.getInt32(at, true);
      const first = table[word & 0xff];
      const second = table[(word >>> 8) & 0xff];
      const third = table[(word >>> 16) & 0xff];
      const fourth = table[word >>> 24];
      times[count] = time;
      levels[count] = first;
      count = (count + +(first !== previous)) | 0;
      times[count] = time + 1;
      levels[count] = second;
      count = (count + +(second !== first)) | 0;
      times[count] = time + 2;
      levels[count] = third;
      count = (count + +(third !== second)) | 0;
      times[count] = time + 3;
      levels[count] = fourth;
      count = (count + +(fourth !== third)) | 0;
      previous = fourth;
    }
    out.count = count;
    for (; at < end; at++) out.add(time++, table[bytes[at]]);
  }

  private takeWide(bytes: Buffer, start: number, end: number): void {
    const { unitSize, out } = this;
    const { times, levels } = out;
    let count = out.count;
    let previous = levels[count - 1];
    for (let at = start, time = this.sample; at < end; at += unitSize, time++) {
      const level = this.levelAt(bytes, at);
      times[count] = time;
      levels[count] = level;
      count = (count + +(level !== previous)) | 0;
      previous = level;
    }
    out.count = count;
  }

  private levelAt(bytes: Buffer, at: number): number {
    let level = 0;
    for (let byte = 0; byte < this.unitSize; byte++) level |= this.table[(byte << 8) | bytes[at + byte]];
    return level;
  }
}
