import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { gunzip } from 'node:zlib';
import type { Archive } from './archive.js';
import { SMALL_JOB_BYTES } from './file.js';
import { looksIdle } from './idle-members.js';

/** sigrok's members are 4 or 10 MiB. */
const LARGEST_WHOLE = 12 << 20;
const MEMBERS_AHEAD = 2;
const SPARE_BYTES = 1024;

interface Member {
  name: string;
  /** Undefined if the member has to be streamed: it is tiny, huge or damaged. */
  whole(): Promise<Buffer | undefined>;
}

interface Job {
  content?: Promise<Buffer | undefined>;
}

/** Resolves once the pool has the job, which then needs no more of the main thread. */
async function start(archive: Archive, name: string): Promise<Job> {
  const size = archive.sizeOf(name);
  const packed = size > SMALL_JOB_BYTES && size <= LARGEST_WHOLE && (await archive.packed(name, size));
  if (!packed) return {};
  const options = { chunkSize: size + SPARE_BYTES, maxOutputLength: size };
  return {
    content: new Promise((resolve) => gunzip(packed, options, (error, bytes) => resolve(error ? undefined : bytes))),
  };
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
 * Inflates the coming members on zlib's thread pool while the caller scans this one. Each is a single job there, so the
 * pool never waits for the busy main thread. One that looks idle may never be needed, so it waits to be asked for. A
 * member's content is valid until the next member.
 */
export async function* inflateAhead(archive: Archive, names: readonly string[]): AsyncGenerator<Member> {
  const jobs = new Map<string, Job>();
  const jobFor = async (name: string): Promise<Job> => {
    const job = jobs.get(name) ?? (await start(archive, name));
    jobs.set(name, job);
    return job;
  };
  for (const [at, name] of names.entries()) {
    for (const coming of names.slice(at, at + 1 + MEMBERS_AHEAD)) if (!looksIdle(archive, coming)) await jobFor(coming);
    yield { name, whole: async () => (await jobFor(name)).content };
    release(await jobs.get(name)?.content);
    jobs.delete(name);
  }
}
