import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { gunzip } from 'node:zlib';
import type { Archive } from './archive.js';
import { SMALL_JOB_BYTES } from './file.js';
import { looksIdle } from './idle-members.js';

/** sigrok's members are 4 or 10 MiB. */
const LARGEST_WHOLE = 12 << 20;
const MEMBERS_AHEAD = 2;
const SPARE_BYTES = 1024;

/** `content` is undefined if the member has to be streamed: it is tiny, huge, probably idle, or damaged. */
interface Started {
  member: string;
  content: Promise<Buffer | undefined> | undefined;
}

async function start(archive: Archive, member: string): Promise<Started> {
  const size = archive.sizeOf(member);
  const worthIt = size > SMALL_JOB_BYTES && size <= LARGEST_WHOLE && !looksIdle(archive, member);
  const packed = worthIt && (await archive.packed(member, size));
  if (!packed) return { member, content: undefined };
  const options = { chunkSize: size + SPARE_BYTES, maxOutputLength: size };
  const content = new Promise<Buffer | undefined>((resolve) => {
    gunzip(packed, options, (error, bytes) => resolve(error ? undefined : bytes));
  });
  return { member, content };
}

let drain: MessagePort | undefined;

/** Frees a buffer now, by sending it to a closed port. Left to the collector, megabytes of them cost full collections. */
function release(content: Buffer | undefined): void {
  if (!content) return;
  if (!drain) {
    drain = new MessageChannel().port1;
    drain.close();
  }
  drain.postMessage(undefined, [content.buffer as ArrayBuffer]);
}

/**
 * Inflates the coming members on zlib's thread pool while the caller scans this one. Each is a single job there,
 * so the pool never waits for the busy main thread. The first is left to be streamed, for those who read no further.
 * A member's content is valid until the next is asked for.
 */
export async function* inflateAhead(archive: Archive, members: readonly string[]): AsyncGenerator<Started> {
  yield { member: members[0], content: undefined };
  const queue: Started[] = [];
  for (let next = 1; next < members.length || queue.length > 0; ) {
    while (next < members.length && queue.length <= MEMBERS_AHEAD) queue.push(await start(archive, members[next++]));
    const [due] = queue.splice(0, 1);
    yield due;
    release(await due.content);
  }
}
