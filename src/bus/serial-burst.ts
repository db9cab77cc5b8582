import type { Batch } from '../capture/capture.js';
import { QUEUE_SIZE, type WordQueue } from './command-decoder.js';

/** The lines of a serial bus, as masks of the level word. */
export interface BurstLines {
  clk: number;
  mosi: number;
  /** A burst ends where any of these moves. */
  watched: number;
  /** `clk` if data is taken on the falling edge, else 0. */
  clockFlip: number;
  secondsPerTick: number;
}

/**
 * The hot path of the serial buses: queues whole data words until the queue is full or anything else happens.
 * Each method starts between words, and returns the index after the last edge of the last word that it took.
 */
export class SerialBurst {
  constructor(
    private readonly lines: BurstLines,
    private readonly queue: WordQueue,
  ) {}

  /** `before` is the level before entry `from`. A word of nine clocks is data only if its first bit is set. */
  take(batch: Batch, from: number, before: number, size: number): number {
    const regular = this.takeRegular(batch, from, before, size);
    return this.takeAny(batch, regular, regular > from ? batch.levels[regular - 1] : before, size);
  }

  /** Words whose data changes only along with the clock, so that every second entry is a sampling edge. */
  private takeRegular({ levels, times, count }: Batch, from: number, before: number, size: number): number {
    const { lines, queue } = this;
    const { words, times: wordTimes } = queue;
    const checked = lines.watched | lines.clk;
    const idle = (before & lines.watched) | lines.clockFlip;
    const active = idle ^ lines.clk;
    const mosiBit = 31 - Math.clz32(lines.mosi);
    const least = size === 9 ? 0x100 : 0;
    const entries = size << 1;
    const last = (count - entries) | 0;
    const secondsPerTick = +lines.secondsPerTick;
    let queued = queue.count | 0;
    let index = from | 0;
    while (index <= last && queued < QUEUE_SIZE) {
      const end = (index + entries) | 0;
      let wrong = 0;
      let word = 0;
      for (let at = index; at < end; at = (at + 2) | 0) {
        const sampled = levels[(at + 1) | 0];
        wrong |= (levels[at] ^ idle) | (sampled ^ active);
        word = (word << 1) | ((sampled >> mosiBit) & 1);
      }
      if ((wrong & checked) !== 0 || word < least) break;
      words[queued] = word & 255;
      wordTimes[queued++] = times[(end - 1) | 0] * secondsPerTick;
      index = end;
    }
    queue.count = queued;
    return index;
  }

  private takeAny({ levels, times, count }: Batch, from: number, before: number, size: number): number {
    const { lines, queue } = this;
    const { words, times: wordTimes } = queue;
    const { clk, watched, clockFlip, secondsPerTick } = lines;
    const held = before & watched;
    const mosiBit = 31 - Math.clz32(lines.mosi);
    // A marker bit reaches the top when the word is whole.
    const whole = 1 << size;
    const least = size === 9 ? 0x300 : whole;
    let queued = queue.count | 0;
    let previous = before ^ clockFlip;
    let word = 1;
    let resume = from;
    if (queued === QUEUE_SIZE) return from;
    for (let index = from | 0; index < count; index = (index + 1) | 0) {
      const level = levels[index] ^ clockFlip;
      if ((level & watched) !== held) break;
      if ((level & ~previous & clk) !== 0) {
        word = (word << 1) | ((level >> mosiBit) & 1);
        if (word >= whole) {
          if (word < least) break;
          words[queued] = word & 255;
          wordTimes[queued++] = times[index] * secondsPerTick;
          word = 1;
          resume = index + 1;
          if (queued === QUEUE_SIZE) break;
        }
      }
      previous = level;
    }
    queue.count = queued;
    return resume;
  }
}
