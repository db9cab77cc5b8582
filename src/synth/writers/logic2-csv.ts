import { TextBuffer } from './text-buffer.js';
import type { CreateWriter } from './writer.js';

/** Saleae Logic 2's raw export: a row for each change, and one at the end. */
export const logic2Csv: CreateWriter = ({ names, sampleRate }, sink) => {
  const out = new TextBuffer(sink);
  const nanosPerSample = 1e9 / sampleRate;
  let last = 0;
  const row = (sample: number, level: number): void => {
    const nanos = Math.round(sample * nanosPerSample);
    const seconds = Math.floor(nanos / 1e9);
    out.integer(seconds);
    out.byte(0x2e);
    out.digits(nanos - seconds * 1e9, 9);
    out.byte(0x2c);
    out.cells(level, names.length);
    out.endRow();
  };
  out.text(`Time [s],${names.join(',')}\n`);
  return {
    push(samples, levels, count) {
      for (let index = 0; index < count; index++) row(samples[index], levels[index]);
      last = levels[count - 1];
    },
    finish(length) {
      row(length, last);
      out.flush();
    },
  };
};
