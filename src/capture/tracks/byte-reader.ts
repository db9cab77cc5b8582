/** Toggles that a track yields at a time. */
export const TOGGLES_AT_ONCE = 1 << 14;

/** Reads little-endian fields from a stream of chunks. `need` comes before each group of fields. */
export class ByteReader {
  bytes: Buffer = Buffer.alloc(0);
  at = 0;
  private store: Buffer = this.bytes;
  private dropped = 0;

  constructor(private readonly chunks: AsyncGenerator<Buffer>) {}

  get available(): number {
    return this.bytes.length - this.at;
  }

  get position(): number {
    return this.dropped + this.at;
  }

  /** False if the stream ends before `count` more bytes. */
  async need(count: number): Promise<boolean> {
    while (this.available < count) {
      const { done, value } = await this.chunks.next();
      if (done) return false;
      const length = this.available + value.length;
      if (length > this.store.length) this.store = Buffer.allocUnsafeSlow(length + (length >> 1));
      this.store.set(value, this.bytes.copy(this.store, 0, this.at));
      this.bytes = this.store.subarray(0, length);
      this.dropped += this.at;
      this.at = 0;
    }
    return true;
  }

  async skip(count: number): Promise<boolean> {
    for (let left = count; left > 0; ) {
      if (!(await this.need(1))) return false;
      const step = Math.min(left, this.available);
      this.at += step;
      left -= step;
    }
    return true;
  }

  text(length: number): string {
    return this.bytes.toString('latin1', this.at, this.advance(length) + length);
  }

  /** Exact up to 2^53. */
  unsigned(length: 1 | 2 | 4 | 8): number {
    if (length === 8) return this.unsigned(4) + this.unsigned(4) * 2 ** 32;
    return this.bytes.readUIntLE(this.advance(length), length);
  }

  double(): number {
    return this.bytes.readDoubleLE(this.advance(8));
  }

  async close(): Promise<void> {
    await this.chunks.return(undefined);
  }

  private advance(length: number): number {
    this.at += length;
    return this.at - length;
  }
}
