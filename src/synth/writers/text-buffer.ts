import type { ByteSink } from './writer.js';

const SIZE = 1 << 20;
/** More than any one row needs. */
const SLACK = 1024;
const ZERO = 0x30;

/** Builds rows of ASCII text without making a string for each. */
export class TextBuffer {
  private readonly bytes = Buffer.allocUnsafe(SIZE + SLACK);
  private length = 0;

  constructor(private readonly sink: ByteSink) {}

  text(text: string): void {
    this.flush();
    this.sink(Buffer.from(text));
  }

  byte(code: number): void {
    this.bytes[this.length++] = code;
  }

  /** Exactly `count` digits of a number below 2^31. */
  digits(value: number, count: number): void {
    const { bytes, length } = this;
    for (let at = length + count - 1, rest = value | 0; at >= length; at--) {
      const next = (rest / 10) | 0;
      bytes[at] = ZERO + rest - next * 10;
      rest = next;
    }
    this.length += count;
  }

  integer(value: number): void {
    if (value >= 1e9) {
      const high = Math.floor(value / 1e9);
      this.integer(high);
      this.digits(value - high * 1e9, 9);
      return;
    }
    let count = 1;
    for (let limit = 10; limit <= value; limit *= 10) count++;
    this.digits(value, count);
  }

  /** A 0 or 1 for each channel, with commas between. */
  cells(level: number, channels: number): void {
    const { bytes } = this;
    let at = this.length;
    for (let channel = 0; channel < channels; channel++) {
      bytes[at++] = ZERO + ((level >>> channel) & 1);
      bytes[at++] = 0x2c;
    }
    this.length = at - 1;
  }

  endRow(): void {
    this.bytes[this.length++] = 0x0a;
    if (this.length >= SIZE) this.flush();
  }

  flush(): void {
    if (this.length > 0) this.sink(this.bytes.subarray(0, this.length));
    this.length = 0;
  }
}
