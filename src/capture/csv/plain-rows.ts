import { fourDigits, gatherLowBits, levelOfWord } from '../bits.js';
import { BATCH_SIZE, type Changes } from '../changes.js';
import { viewOf } from '../input/blocks.js';
import type { Layout } from './columns.js';
import type { LevelRows } from './level-rows.js';
import type { TimeAxis } from './time-axis.js';

/** Per word of the pattern: the bits that must match, their values, then its part of the level for each `gatherLowBits`. */
const FIXED = 0;
const EXPECTED = 1;
const LEVELS = 2;
const ENTRY = LEVELS + 16;
const UNROLLED = 3;
const LAST_TICK = 2 ** 52;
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
    const tail = line.toString('latin1', axis.text?.end ?? 0).replaceAll('1', '0');
    const cells = tail.split(delimiter);
    const isPlain = layout.columns.every(({ index, bits }) => bits === 1 && cells[index]?.trim() === '0');
    if (tail === this.tail || !isPlain || !tail.endsWith('\n')) return;

    const channelAt = new Map<number, number>();
    const starts = [0];
    for (const cell of cells) starts.push(starts[starts.length - 1] + cell.length + 1);
    for (const { index, channel } of layout.columns) channelAt.set(tail.indexOf('0', starts[index]), channel);
    this.tail = tail;
    this.pattern = new Int32Array(Math.max(UNROLLED, Math.ceil(tail.length / 4)) * ENTRY);
    for (let word = 0; word * 4 < tail.length; word++) {
      const entry = this.pattern.subarray(word * ENTRY);
      const masks = [0, 0, 0, 0];
      for (let byte = 0, at = word * 4; byte < 4 && at < tail.length; byte++, at++) {
        const channel = channelAt.get(at);
        const fixed = tail[at] === '0' ? 0xfe : 0xff;
        entry[FIXED] |= fixed << (byte * 8);
        entry[EXPECTED] |= tail.charCodeAt(at) << (byte * 8);
        if (channel !== undefined) masks[byte] = this.masks[channel];
      }
      for (let bits = 0; bits < 16; bits++) entry[LEVELS + bits] = levelOfWord(bits, masks);
    }
  }

  /** Takes rows from `start` until one is not plain or the output is full, and returns where it stopped. */
  scan(bytes: Buffer, start: number): number {
    if (this.tail === '' || !this.rows.steady) return start;
    const view = viewOf(bytes);
    const { text, scale, offset } = this.axis;
    // The pattern may reach past the end of a row.
    const end = bytes.length - (this.pattern.length / ENTRY) * 4;
    let at = start;
    while (at < end && !this.out.full) {
      const time = text ? text.read(bytes, at) : this.rows.time + 1;
      const tail = text ? text.end : at;
      const ticks = Math.floor(time * scale + offset);
      if (!(ticks > this.rows.time && ticks < LAST_TICK && ticks > -LAST_TICK) || tail >= end) break;
      const width = tail - at;
      let next: number;
      if (text && text.step !== 0 && width >= SHORTEST_TIME && width <= LONGEST_TIME) {
        const base = time - text.step * fourDigits(view.getInt32(tail - 4, true));
        next = this.takeRun(view, at, end - width, width, base, text.step);
      } else next = this.takeCounted(view, tail, text ? tail + 1 : end, ticks);
      if (next <= tail) break;
      at = next;
    }
    return at;
  }

  /** Takes the tails that start before `stop`, one right after another, at one tick each from `first`. */
  private takeCounted(view: DataView, start: number, stop: number, first: number): number {
    const { pattern, out } = this;
    const { times, levels } = out;
    const { length } = this.tail;
    let count = out.count;
    let previous = levels[count - 1];
    let time = first;
    let at = start;
    for (; at < stop && count < BATCH_SIZE; at += length, time++) {
      let wrong = 0;
      let level = 0;
      for (let entry = 0, from = at; entry < pattern.length; entry += ENTRY, from += 4) {
        const word = view.getInt32(from, true);
        wrong |= (word & pattern[entry + FIXED]) ^ pattern[entry + EXPECTED];
        level |= pattern[entry + LEVELS + gatherLowBits(word)];
      }
      if (wrong !== 0) break;
      times[count] = time;
      levels[count] = level;
      count = (count + +(level !== previous)) | 0;
      previous = level;
    }
    if (at > start) this.took(time - first, count, time - 1);
    return at;
  }

  /**
   * Takes the rows that start before `stop` and whose time, `width` bytes long, differs from that of the first only
   * in its last four digits. Those count in units of `step` from `base`.
   */
  private takeRun(view: DataView, start: number, stop: number, width: number, base: number, step: number): number {
    const { pattern, out } = this;
    const { scale, offset } = this.axis;
    const { times, levels } = out;
    const length = (width + this.tail.length) | 0;
    const third = (width - 8) | 0;
    const second = third >> 1;
    const firstWord = view.getInt32(start, true);
    const secondWord = view.getInt32(start + second, true);
    const thirdWord = view.getInt32(start + third, true);
    // Most tails are three words at most, and those are kept in registers.
    const fixed0 = pattern[FIXED];
    const fixed1 = pattern[ENTRY + FIXED];
    const fixed2 = pattern[2 * ENTRY + FIXED];
    const expected0 = pattern[EXPECTED];
    const expected1 = pattern[ENTRY + EXPECTED];
    const expected2 = pattern[2 * ENTRY + EXPECTED];
    const entries = pattern.length | 0;
    const last = stop | 0;
    let count = out.count | 0;
    let previous = levels[count - 1];
    let latest = +this.rows.time;
    let at = start | 0;
    for (; at < last && count < BATCH_SIZE; at = (at + length) | 0) {
      const tail = (at + width) | 0;
      const digits = fourDigits(view.getInt32((tail - 4) | 0, true));
      const word0 = view.getInt32(tail, true);
      const word1 = view.getInt32((tail + 4) | 0, true);
      const word2 = view.getInt32((tail + 8) | 0, true);
      let wrong =
        (view.getInt32(at, true) ^ firstWord) |
        (view.getInt32((at + second) | 0, true) ^ secondWord) |
        (view.getInt32((at + third) | 0, true) ^ thirdWord) |
        (digits >> 31) |
        ((word0 & fixed0) ^ expected0) |
        ((word1 & fixed1) ^ expected1) |
        ((word2 & fixed2) ^ expected2);
      let level =
        pattern[LEVELS + gatherLowBits(word0)] |
        pattern[ENTRY + LEVELS + gatherLowBits(word1)] |
        pattern[2 * ENTRY + LEVELS + gatherLowBits(word2)];
      for (let entry = UNROLLED * ENTRY, from = tail + UNROLLED * 4; entry < entries; entry += ENTRY, from += 4) {
        const word = view.getInt32(from, true);
        wrong |= (word & pattern[entry + FIXED]) ^ pattern[entry + EXPECTED];
        level |= pattern[entry + LEVELS + gatherLowBits(word)];
      }
      const time = Math.floor((base + digits * step) * scale + offset);
      if (wrong !== 0 || time <= latest) break;
      times[count] = time;
      levels[count] = level;
      count = (count + +(level !== previous)) | 0;
      previous = level;
      latest = time;
    }
    this.took((at - start) / length, count, latest);
    return at;
  }

  private took(lines: number, count: number, latest: number): void {
    this.out.count = count;
    this.out.endTick = latest;
    this.rows.time = latest;
    this.rows.line += lines;
  }
}
