import { BATCH_SIZE, type Changes } from '../changes.js';
import { viewOf } from '../input/blocks.js';
import { fourDigits } from '../input/digits.js';
import { levelOfWord } from '../reader.js';
import type { Layout } from './columns.js';
import type { LevelRows } from './level-rows.js';
import type { TimeAxis } from './time-axis.js';

/** Multiplying by this brings the lowest bits of a word's four bytes together in its top byte. */
const GATHER = 0x01020408;
/** Per word of the pattern: the bits that must match, their values, the level bits, then 16 partial levels. */
const FIXED = 0;
const EXPECTED = 1;
const LEVEL_BITS = 2;
const LEVELS = 3;
const ENTRY = LEVELS + 16;
/** Times of these lengths can be compared with the row above in three words and four digits. */
const SHORTEST_TIME = 8;
const LONGEST_TIME = 16;

/**
 * The fast path for rows of levels. What follows the time is the same text in every row but for the lowest bit of
 * each `0` or `1`, so it is matched four bytes at a time against a pattern learnt from a row that `LevelRows` took.
 * It stops at any row that differs in another way, and leaves that row to `LevelRows`.
 */
export class PlainRows {
  private pattern = new Int32Array(0);
  private tail = '';

  constructor(
    private readonly layout: Layout,
    private readonly axis: TimeAxis,
    private readonly masks: Int32Array,
    private readonly rows: LevelRows,
    private readonly out: Changes,
  ) {}

  /** `line` is a valid row, with its line end. */
  learn(line: Buffer, delimiter: string): void {
    const { layout, axis } = this;
    if (axis.text && (layout.timeColumn !== 0 || Number.isNaN(axis.text.read(line, 0)))) return;
    const text = line.toString('latin1', axis.text?.end ?? 0);
    const tail = text.replaceAll('1', '0');
    const cells = tail.split(delimiter);
    const isPlain = layout.columns.every(({ index, bits }) => bits === 1 && cells[index]?.trim() === '0');
    if (tail === this.tail || !isPlain || !tail.endsWith('\n')) return;

    const channelAt = new Map<number, number>();
    const starts = [0];
    for (const cell of cells) starts.push(starts[starts.length - 1] + cell.length + 1);
    for (const { index, channel } of layout.columns) channelAt.set(tail.indexOf('0', starts[index]), channel);
    this.tail = tail;
    this.pattern = new Int32Array(Math.ceil(tail.length / 4) * ENTRY);
    for (let word = 0; word * 4 < tail.length; word++) {
      const entry = this.pattern.subarray(word * ENTRY);
      const masks = [0, 0, 0, 0];
      for (let byte = 0, at = word * 4; byte < 4 && at < tail.length; byte++, at++) {
        const channel = channelAt.get(at);
        const fixed = channel === undefined ? 0xff : 0xfe;
        entry[FIXED] |= fixed << (byte * 8);
        entry[EXPECTED] |= (text.charCodeAt(at) & fixed) << (byte * 8);
        entry[LEVEL_BITS] |= (fixed ^ 0xff) << (byte * 8);
        if (channel !== undefined) masks[byte] = this.masks[channel];
      }
      for (let bits = 0; bits < 16; bits++) entry[LEVELS + bits] = levelOfWord(bits, masks);
    }
  }

  /** Takes rows from `start` until one is not plain or the output is full, and returns where it stopped. */
  scan(bytes: Buffer, start: number): number {
    if (this.tail === '' || !this.rows.steady) return start;
    const view = viewOf(bytes);
    const { text } = this.axis;
    if (!text) return this.takeRows(view, start, 0, 0, 0, bytes.length);
    let at = start;
    while (at < bytes.length) {
      const time = text.read(bytes, at);
      if (!(Math.abs(time * this.axis.scale) < Number.MAX_SAFE_INTEGER / 2)) break;
      const width = text.end - at;
      const step = width >= SHORTEST_TIME && width <= LONGEST_TIME ? text.step : 0;
      const base = step === 0 ? time : time - step * fourDigits(view.getInt32(text.end - 4, true));
      const next = this.takeRows(view, at, width, base, step, step === 0 ? at + 1 : bytes.length);
      if (next === at) break;
      at = next;
    }
    return at;
  }

  /**
   * Takes the rows that start before `end` and whose time, `width` bytes long, differs from that of the first only
   * in its last four digits. Those count in units of `step` from `base`. With no width, rows are counted.
   */
  private takeRows(view: DataView, start: number, width: number, base: number, step: number, end: number): number {
    const { pattern, rows, out } = this;
    const { scale, offset } = this.axis;
    const { times, levels } = out;
    const length = width + this.tail.length;
    // The pattern's last word may reach three bytes past the row.
    const stop = Math.min(end, view.byteLength - length - 2);
    if (start >= stop) return start;
    const third = step === 0 ? 0 : width - 8;
    const second = third >> 1;
    const firstWord = view.getInt32(start, true);
    const secondWord = view.getInt32(start + second, true);
    const thirdWord = view.getInt32(start + third, true);
    let count = out.count;
    let previous = levels[count - 1];
    let latest = rows.time;
    let at = start;
    for (; at < stop && count < BATCH_SIZE; at += length) {
      let time = latest + 1;
      let wrong = 0;
      if (step !== 0) {
        const digits = fourDigits(view.getInt32(at + width - 4, true));
        wrong =
          (view.getInt32(at, true) ^ firstWord) |
          (view.getInt32(at + second, true) ^ secondWord) |
          (view.getInt32(at + third, true) ^ thirdWord) |
          (digits >> 31);
        time = Math.floor((base + digits * step) * scale + offset);
      } else if (width > 0) time = Math.floor(base * scale + offset);
      let level = 0;
      for (let entry = 0, from = at + width; entry < pattern.length; entry += ENTRY, from += 4) {
        const word = view.getInt32(from, true);
        wrong |= (word & pattern[entry + FIXED]) ^ pattern[entry + EXPECTED];
        level |= pattern[entry + LEVELS + (Math.imul(word & pattern[entry + LEVEL_BITS], GATHER) >>> 24)];
      }
      if (wrong !== 0 || time <= latest) break;
      times[count] = time;
      levels[count] = level;
      count = (count + +(level !== previous)) | 0;
      previous = level;
      latest = time;
    }
    out.count = count;
    out.endTick = latest;
    rows.time = latest;
    rows.line += (at - start) / length;
    return at;
  }
}
