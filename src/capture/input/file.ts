import { readSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { fileError } from '../../common/errors.js';

const CHUNK_BYTES = 1 << 20;
/** Up to this size, reading or inflating takes less time than a trip to the thread pool. */
export const SMALL_JOB_BYTES = 1 << 16;

/** An open regular file. */
export class InputFile {
  private constructor(
    readonly name: string,
    private readonly handle: FileHandle,
    readonly size: number,
  ) {}

  /** `name` is what messages call it. */
  static async open(path: string, name = path): Promise<InputFile> {
    try {
      const handle = await open(path, 'r');
      return new InputFile(name, handle, (await handle.stat()).size);
    } catch (error) {
      throw fileError('read', name, error);
    }
  }

  /** The bytes from `start` to `end`. Each chunk is read while the one before is in use, and then overwrites it. */
  async *chunks(start = 0, end = this.size, chunkBytes = CHUNK_BYTES): AsyncGenerator<Buffer> {
    const stop = Math.min(end, this.size);
    const buffers: Buffer[] = [];
    let turn = 0;
    const readAt = (position: number): Promise<Buffer> | undefined => {
      if (position >= stop) return undefined;
      turn ^= 1;
      const length = Math.min(chunkBytes, stop - position);
      buffers[turn] ??= Buffer.allocUnsafeSlow(length);
      const reading = this.readInto(buffers[turn].subarray(0, length), position);
      // A failure surfaces where the read is awaited, or is moot if the consumer has left.
      reading.catch(() => undefined);
      return reading;
    };
    let position = start;
    for (let pending = readAt(position); pending; ) {
      const chunk = await pending;
      if (chunk.length === 0) return;
      position += chunk.length;
      pending = readAt(position);
      yield chunk;
    }
  }

  async readInto(buffer: Buffer, position: number): Promise<Buffer> {
    try {
      if (buffer.length <= SMALL_JOB_BYTES) return buffer.subarray(0, readSync(this.handle.fd, buffer, { position }));
      const { bytesRead } = await this.handle.read(buffer, 0, buffer.length, position);
      return buffer.subarray(0, bytesRead);
    } catch (error) {
      throw fileError('read', this.name, error);
    }
  }

  close(): Promise<void> {
    return this.handle.close();
  }
}
