import type { CaptureWriter } from './writer.js';

/** For the formats that hold every sample: turns changes into runs of one level. */
export function runWriter(run: (level: number, length: number) => void, done: () => void): CaptureWriter {
  let level = 0;
  let since = 0;
  return {
    push(samples, levels, count) {
      let held = level;
      let from = since;
      for (let index = 0; index < count; index++) {
        run(held, samples[index] - from);
        held = levels[index];
        from = samples[index];
      }
      level = held;
      since = from;
    },
    finish(length) {
      run(level, length - since);
      done();
    },
  };
}

/** As sigrok and DSView write a rate: `40 MHz`, in the largest unit that keeps it whole. */
export function rateText(hertz: number): string {
  const power = [3, 2, 1].find((thousands) => hertz % 1000 ** thousands === 0) ?? 0;
  return `${hertz / 1000 ** power} ${['', 'k', 'M', 'G'][power]}Hz`;
}
