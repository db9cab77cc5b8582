import type { Batch } from '../capture/capture.js';
import { counted } from '../common/text.js';
import { formatTime } from '../common/units.js';
import { CommandDecoder, QUEUE_SIZE } from './command-decoder.js';
import type { DecoderContext } from './decoder.js';
import { maskOf } from './pins.js';

/** A gap of this many clock periods is a pause. */
const PAUSE = 3.5;

/** Shifts bits in, most significant first. Subclasses say what the words mean. */
export abstract class SerialShifter extends CommandDecoder {
  protected readonly mosi: number;
  /** Where the chip answers. */
  protected readonly answer: number;
  protected word = 0;
  protected bits = 0;
  protected wordStart = 0;
  private readonly clk: number;
  private lastClock = Number.NEGATIVE_INFINITY;
  private period = Number.POSITIVE_INFINITY;

  constructor(context: DecoderContext) {
    super(context);
    const { bits, reading } = context;
    this.clk = maskOf(bits, 'clk');
    this.mosi = maskOf(bits, 'mosi');
    this.answer = maskOf(bits, 'miso') || this.mosi;
    if (reading.spiMode === 1 || reading.spiMode === 2) this.flip |= this.clk;
  }

  /** Clocks in a word, while whole words can only be data; else 0. */
  protected abstract burstWordSize(): number;
  protected abstract clock(level: number, before: number, tick: number, paused: boolean): void;
  protected abstract isOneBitShort(): boolean;
  protected abstract deselected(tick: number): void;
  protected dcChanged(_level: number): void {}

  protected override restart(): void {
    this.dropBits();
  }

  protected dropBits(): void {
    this.word = 0;
    this.bits = 0;
  }

  protected shift(level: number, line: number, tick: number): void {
    if (this.bits++ === 0) this.wordStart = tick;
    this.word = (this.word << 1) | (level & line ? 1 : 0);
  }

  override finish(): void {
    // A lone edge is more often a clock going back to idle than a word.
    if (this.bits < 2) return;
    const time = formatTime(this.wordStart * this.secondsPerTick);
    this.context.notices.add(
      `The capture is cut off inside a word: its last ${counted(this.bits, 'bit')}, from ${time}, were left out.`,
    );
  }

  protected decode(batch: Batch, from: number): void {
    for (let index = from; index < batch.count; index++) {
      if (this.level & this.cs) index = this.skipDeselected(batch, index);
      else if (this.bits === 0) index = this.burst(batch, index, this.burstWordSize());
      if (index < batch.count) this.step(batch.levels[index] ^ this.flip, batch.times[index]);
    }
  }

  private skipDeselected({ levels, count }: Batch, from: number): number {
    const watched = this.cs | this.side;
    const held = (this.level ^ this.flip) & watched;
    let index = from;
    while (index < count && (levels[index] & watched) === held) index++;
    if (index > from) this.level = levels[index - 1] ^ this.flip;
    return index;
  }

  /** The hot path: queues whole data words, and stops at the end of the last one for `step` to go on from. */
  private burst({ levels, times, count }: Batch, from: number, size: number): number {
    if (size === 0) return from;
    const { flip, clk, words, wordTimes, secondsPerTick } = this;
    const watched = this.cs | this.dc | this.side;
    const held = (this.level ^ flip) & watched;
    const mosiBit = 31 - Math.clz32(this.mosi);
    // A marker bit reaches the top when the word is whole. Above it on 3-wire, the D/C bit must be set.
    const whole = 1 << size;
    const least = size === 9 ? 0x300 : whole;
    let { queued } = this;
    let previous = this.level ^ flip;
    let word = 1;
    let resume = from;
    for (let index = from; index < count; index++) {
      const level = levels[index];
      if ((level & watched) !== held) break;
      if ((level ^ previous) & (level ^ flip) & clk) {
        word = (word << 1) | ((level >>> mosiBit) & 1);
        if (word >= whole) {
          if (word < least) break;
          words[queued] = word & 255;
          wordTimes[queued++] = times[index] * secondsPerTick;
          word = 1;
          resume = index + 1;
          if (queued === QUEUE_SIZE) {
            this.queued = queued;
            this.flush();
            queued = 0;
          }
        }
      }
      previous = level;
    }
    this.queued = queued;
    if (resume > from) this.level = levels[resume - 1] ^ flip;
    return resume;
  }

  private step(level: number, tick: number): void {
    const before = this.level;
    const changed = level ^ before;
    const { sampleBefore } = this.context.reading;
    this.level = level;
    if (changed & level & this.clk) {
      // CS rising in the same sample as a word's last edge came after it.
      const selected = sampleBefore
        ? !(before & this.cs)
        : !(level & this.cs) || (!(before & this.cs) && this.isOneBitShort());
      if (selected) {
        const gap = tick - this.lastClock;
        this.clock(sampleBefore ? before : level, before, tick, gap > this.period * PAUSE);
        this.period = gap;
        this.lastClock = tick;
      }
    }
    if (changed & this.dc) this.dcChanged(level);
    if (changed & level & this.cs) this.deselected(tick);
    if (changed & this.rst) {
      this.dropBits();
      this.deselected(tick);
    }
    if (changed & this.side) this.reportSideLines(level, changed, tick);
  }
}
