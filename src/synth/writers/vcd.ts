import { rateText } from './runs.js';
import { TextBuffer } from './text-buffer.js';
import type { CreateWriter } from './writer.js';

const FIRST_CODE = 0x21;

/** The coarsest step, as a power of ten, that holds the sample period; 100 ps where none does. */
function stepsPerSecondPower(sampleRate: number): number {
  for (let power = 0; power < 10; power++) if (10 ** power % sampleRate === 0) return power;
  return 10;
}

/** One scalar wire for each channel, and one line for each change, as sigrok writes it. */
export const vcd: CreateWriter = ({ names, sampleRate }, sink) => {
  const out = new TextBuffer(sink);
  const power = stepsPerSecondPower(sampleRate);
  const stepsPerSample = 10 ** power / sampleRate;
  const unit = Math.ceil(power / 3);
  const header = [
    '$version lcdtrace $end',
    '$comment',
    `  Acquisition with ${names.length}/${names.length} channels at ${rateText(sampleRate)}`,
    '$end',
    `$timescale ${10 ** (3 * unit - power)} ${['s', 'ms', 'us', 'ns', 'ps'][unit]} $end`,
    '$scope module lcd $end',
    ...names.map((name, channel) => `$var wire 1 ${String.fromCharCode(FIRST_CODE + channel)} ${name} $end`),
    '$upscope $end',
    '$enddefinitions $end',
  ];
  out.text(`${header.join('\n')}\n`);
  const all = -1 >>> (32 - names.length);
  let previous: number | undefined;
  const line = (sample: number, level: number, changed: number): void => {
    out.byte(0x23);
    out.integer(Math.round(sample * stepsPerSample));
    for (let rest = changed; rest !== 0; rest &= rest - 1) {
      const channel = 31 - Math.clz32(rest & -rest);
      out.byte(0x20);
      out.byte(0x30 + ((level >>> channel) & 1));
      out.byte(FIRST_CODE + channel);
    }
    out.endRow();
  };
  return {
    push(samples, levels, count) {
      let before = previous ?? levels[0] ^ all;
      for (let index = 0; index < count; index++) {
        line(samples[index], levels[index], levels[index] ^ before);
        before = levels[index];
      }
      previous = before;
    },
    finish(length) {
      line(length, 0, 0);
      out.flush();
    },
  };
};
