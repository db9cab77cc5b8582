type Chunks = AsyncGenerator<Buffer>;

/** A stream of bytes whose start can be looked at without being used up. A chunk is valid until the next one. */
export class Replay {
  private head: Buffer = Buffer.alloc(0);
  /** The stream that `head` came from, until a read takes it over. */
  private first: Chunks | undefined;
  private failure: unknown;

  constructor(private readonly start: () => Chunks) {
    this.first = start();
  }

  /** The first `length` bytes, or all if there are fewer. For use before `chunks`. */
  async peek(length: number): Promise<Buffer> {
    const parts = [this.head];
    for (let have = this.head.length; have < length && this.first && !this.failure; ) {
      try {
        const { done, value } = await this.first.next();
        if (done) break;
        parts.push(Buffer.from(value));
        have += value.length;
      } catch (error) {
        // What precedes the damage is still good: the read that gets this far throws.
        if (have === 0) throw error;
        this.failure = error;
      }
    }
    if (parts.length > 1) this.head = Buffer.concat(parts);
    return this.head.subarray(0, length);
  }

  async *chunks(offset = 0): Chunks {
    let skip = offset;
    for await (const chunk of this.first ? this.resume(this.first) : this.start()) {
      if (skip < chunk.length) yield chunk.subarray(skip);
      skip = Math.max(0, skip - chunk.length);
    }
  }

  async close(): Promise<void> {
    await this.first?.return(undefined);
  }

  private async *resume(rest: Chunks): Chunks {
    this.first = undefined;
    try {
      yield this.head;
      if (this.failure) throw this.failure;
      yield* rest;
    } finally {
      await rest.return(undefined);
    }
  }
}
