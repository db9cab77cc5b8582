import { BATCH_SIZE, type Changes } from '../changes.js';
import binary from './vector-scanner.wat';

/** The most samples in one call. */
export const STRETCH = 4096;
/** Samples are taken this many at a time. */
export const LANES = 4;

const CAPACITY = BATCH_SIZE + STRETCH + 16;
const PACK_BYTES = 64;
const spread = 0;
const packs = PACK_BYTES;
const INPUT = packs + 17 * PACK_BYTES;
const levels = INPUT + STRETCH * 4 + 64;
const times = levels + CAPACITY * 4;
const PAGES = Math.ceil((times + CAPACITY * 8) / 0x10000);

type Scan = (at: number, end: number, size: number, watched: number, time: number, count: number) => number;

let compiled: WebAssembly.Module | undefined;

/** The SIMD path for raw samples. It appends them as they are, less the bits that are not watched. */
export class VectorScanner {
  private readonly bytes: Uint8Array;
  private readonly scan: Scan;

  private constructor(
    private readonly unitSize: number,
    private readonly watched: number,
    private readonly out: Changes,
  ) {
    const memory = new WebAssembly.Memory({ initial: PAGES });
    compiled ??= new WebAssembly.Module(binary);
    this.scan = new WebAssembly.Instance(compiled, { host: { memory, spread, packs, levels, times } }).exports
      .scan as Scan;
    this.bytes = new Uint8Array(memory.buffer);
    this.fillTables(memory.buffer);
    out.moveTo(new Float64Array(memory.buffer, times, CAPACITY), new Int32Array(memory.buffer, levels, CAPACITY));
  }

  /** Undefined for wider samples, and where Node has no WebAssembly, no SIMD or no address space for it. */
  static create(unitSize: number, watched: number, out: Changes): VectorScanner | undefined {
    try {
      return unitSize <= 4 ? new VectorScanner(unitSize, watched, out) : undefined;
    } catch {
      return undefined;
    }
  }

  /** `start` must have a sample before it, and a whole number of `LANES` after it. */
  take(source: Buffer, start: number, end: number, firstSample: number): void {
    const { unitSize, out } = this;
    source.copy(this.bytes, INPUT - unitSize, start - unitSize, end);
    out.count = this.scan(INPUT, INPUT + end - start, unitSize, this.watched, firstSample, out.count);
  }

  private fillTables(buffer: ArrayBuffer): void {
    const { bytes } = this;
    for (let byte = 0; byte < 16; byte++) bytes[spread + byte] = (byte >> 2) * this.unitSize + (byte & 3);
    for (let changed = 0; changed < 16; changed++) {
      const entry = packs + changed * PACK_BYTES;
      const lanes = [0, 1, 2, 3].filter((lane) => (changed >> lane) & 1);
      bytes.set(
        lanes.flatMap((lane) => [0, 1, 2, 3].map((byte) => lane * 4 + byte)),
        entry,
      );
      new Float64Array(buffer, entry + 16, LANES).set(lanes);
    }
  }
}
