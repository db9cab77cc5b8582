import { BATCH_SIZE, type Changes } from '../changes.js';
import { Kernel } from '../kernel.js';
import type { Body } from './body.js';
import binary from './scalar-scanner.wat';

/** Longer than any token that the kernel takes. */
const MARGIN = 32;
const KNOWN = 1024;

type Scan = (
  at: number,
  stop: number,
  most: number,
  time: number,
  level: number,
  lines: number,
  count: number,
) => [at: number, time: number, level: number, lines: number, count: number];

/** The SIMD path of `PlainChanges`, for a VCD that has only one-bit signals with one-character codes. */
export class ScalarScanner {
  private constructor(
    private readonly kernel: Kernel<Scan>,
    private readonly body: Body,
    private readonly out: Changes,
  ) {}

  static create(body: Body, out: Changes): ScalarScanner | undefined {
    const kernel = Kernel.create<Scan>(binary, out);
    return kernel && new ScalarScanner(kernel, body, out);
  }

  /** By the byte of a code: the bits that it sets, and whether it may be taken. */
  list(masks: Int32Array, known: Uint8Array): void {
    new Int32Array(this.kernel.bytes.buffer).set(masks);
    this.kernel.bytes.set(known, KNOWN);
  }

  scan(bytes: Buffer, start: number): number {
    const { kernel, body, out } = this;
    let at = start;
    while (at + MARGIN < bytes.length && !out.full) {
      kernel.stage(bytes, at, at + MARGIN + 1);
      const { shift } = kernel;
      const stop = kernel.stagedEnd - MARGIN;
      const [end, time, level, lines, count] = kernel.scan(
        at + shift,
        stop + shift,
        BATCH_SIZE,
        body.time,
        body.level,
        0,
        out.count,
      );
      body.time = time;
      body.level = level;
      body.line += lines;
      out.count = count;
      out.endTick = time;
      at = end - shift;
      if (at < stop) break;
    }
    return at;
  }
}
