import { Archive, type Deflated, deflate } from './archive.js';
import { rateText, runWriter } from './runs.js';
import type { CreateWriter } from './writer.js';

/** As sigrok cuts them. */
const MEMBER_BYTES = 4 << 20;
/** Below this many samples a loop beats `fill`. */
const SHORT_RUN = 32;

/** A sigrok session (`.sr`): every sample, in numbered members of a ZIP file. */
export const sigrokSession: CreateWriter = ({ names, sampleRate }, sink) => {
  const Samples = names.length <= 8 ? Uint8Array : names.length <= 16 ? Uint16Array : Uint32Array;
  const bytes = new Uint8Array(MEMBER_BYTES);
  const samples = new Samples(bytes.buffer);
  const metadata = [
    '[global]',
    'sigrok version=0.5.2',
    '',
    '[device 1]',
    'capturefile=logic-1',
    `total probes=${names.length}`,
    `samplerate=${rateText(sampleRate)}`,
    'total analog=0',
    ...names.map((name, channel) => `probe${channel + 1}=${name}`),
    `unitsize=${Samples.BYTES_PER_ELEMENT}`,
  ];
  const archive = new Archive(sink);
  archive.add('version', deflate('2'));
  archive.add('metadata', deflate(`${metadata.join('\n')}\n`));

  let filled = 0;
  let members = 0;
  const store = (): Deflated => {
    const member = deflate(bytes.subarray(0, filled * Samples.BYTES_PER_ELEMENT));
    archive.add(`logic-1-${++members}`, member);
    filled = 0;
    return member;
  };
  const longRun = (level: number, length: number): void => {
    for (let left = length; left > 0; ) {
      const count = Math.min(left, samples.length - filled);
      samples.fill(level, filled, filled + count);
      filled += count;
      left -= count;
      if (filled < samples.length) return;
      const member = store();
      // A long wait is the same member over and over.
      for (; count === samples.length && left >= count; left -= count) archive.add(`logic-1-${++members}`, member);
    }
  };
  return runWriter(
    (level, length) => {
      const end = filled + length;
      if (length > SHORT_RUN || end >= samples.length) longRun(level, length);
      else for (; filled < end; filled++) samples[filled] = level;
    },
    () => {
      if (filled > 0) store();
      archive.finish();
    },
  );
};
