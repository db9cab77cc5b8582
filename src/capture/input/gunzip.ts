import { Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';

/** zlib holds on to its input, which a file's next read would overwrite. */
async function* copies(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) yield Buffer.from(chunk);
}

/**
 * Inflates on zlib's thread pool, which works on the next chunk while the caller uses this one. All that precedes
 * a fault is yielded before zlib's error is thrown.
 */
export async function* gunzip(compressed: AsyncIterable<Buffer>, chunkSize: number): AsyncGenerator<Buffer> {
  const options = { chunkSize, readableHighWaterMark: chunkSize + 1 };
  const inflater = createGunzip(options);
  const input = Readable.from(copies(compressed), { highWaterMark: 1 });
  input.on('error', (error) => inflater.destroy(error)).pipe(inflater);
  try {
    yield* inflater;
  } catch (error) {
    const rest: Buffer | null = inflater.read();
    if (rest) yield rest;
    throw error;
  } finally {
    input.destroy();
  }
}
