import type { Changes } from '../changes.js';

/** One channel of a format that stores each channel apart. */
export interface Track {
  /** The first tick at which the level is known. */
  start: number;
  /** The last tick known so far. */
  end: number;
  /** The ticks at which the level flips, in order, from a level of 0. Each array is valid until the next. */
  toggles: AsyncGenerator<Float64Array>;
  /** The ticks at which data resumes after a gap, each listed before a later toggle is yielded. */
  resumes?: number[];
  /** Nothing after `end` is to be read, in any channel. */
  clipped?: boolean;
}

/** Toggles are sorted by dropping them into a window of this many ticks, so the cost does not grow with channels. */
const WINDOW = 1 << 15;
const NONE = new Float64Array(0);

class Cursor {
  times: Float64Array = NONE;
  at = 0;
  done = false;
  failure: unknown;

  constructor(
    readonly track: Track,
    readonly mask: number,
  ) {}

  get spent(): boolean {
    return this.at === this.times.length && !this.done;
  }

  get next(): number {
    const toggle = this.at < this.times.length ? this.times[this.at] : Number.POSITIVE_INFINITY;
    return this.track.resumes?.length ? Math.min(toggle, this.track.resumes[0]) : toggle;
  }

  /** The last tick that may be passed on. */
  get limit(): number {
    return this.done && (this.track.clipped || this.failure) ? this.track.end : Number.POSITIVE_INFINITY;
  }

  async refill(): Promise<void> {
    while (this.spent) {
      const result = await this.track.toggles.next().catch((error: unknown) => {
        this.failure = error;
      });
      this.done = result?.done ?? true;
      this.times = result?.value ?? NONE;
      this.at = 0;
    }
  }
}

class Window {
  start = 0;
  readonly resumes = new Set<number>();
  private level = 0;
  private readonly flips = new Int32Array(WINDOW);
  /** A bit for each tick that is in use, and in `usedWords` a bit for each word of those. */
  private readonly used = new Int32Array(WINDOW >> 5);
  private readonly usedWords = new Int32Array(WINDOW >> 10);

  mark(offset: number, mask: number): void {
    this.flips[offset] ^= mask;
    this.used[offset >> 5] |= 1 << offset;
    this.usedWords[offset >> 10] |= 1 << (offset >> 5);
  }

  /** Takes the cursor's toggles that fall before the window's end. Earlier ones count at its start. */
  take(cursor: Cursor): void {
    const { start } = this;
    const { times, mask, track } = cursor;
    const end = start + WINDOW;
    let at = cursor.at;
    for (; at < times.length && times[at] < end; at++) this.mark(times[at] > start ? (times[at] - start) | 0 : 0, mask);
    cursor.at = at;
    while (track.resumes?.length && track.resumes[0] < end) {
      const offset = Math.max(0, (track.resumes.shift() ?? start) - start);
      this.resumes.add(offset);
      this.mark(offset, 0);
    }
  }

  empty(out: Changes, limit: number): void {
    const { start, flips, used, usedWords, resumes } = this;
    const gaps = resumes.size > 0;
    let level = this.level;
    for (let group = 0; group < usedWords.length; group++) {
      for (let words = usedWords[group]; words !== 0; words &= words - 1) {
        const word = (group << 5) | lowestBit(words);
        for (let bits = used[word]; bits !== 0; bits &= bits - 1) {
          const offset = (word << 5) | lowestBit(bits);
          level ^= flips[offset];
          flips[offset] = 0;
          if (gaps && resumes.delete(offset)) out.gap();
          if (start + offset <= limit) out.add(start + offset, level);
        }
        used[word] = 0;
      }
      usedWords[group] = 0;
    }
    this.level = level;
  }
}

export function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}

/** Opens the track of each selected channel and merges them into `out`. Yields whenever that is full. */
export async function* mergeTracks(
  selection: readonly number[],
  openTrack: (position: number) => Promise<Track>,
  out: Changes,
): AsyncGenerator<void> {
  const cursors: Cursor[] = [];
  const least = (pick: (cursor: Cursor) => number): number =>
    cursors.reduce((lowest, cursor) => Math.min(lowest, pick(cursor)), Number.POSITIVE_INFINITY);
  try {
    for (const [bit, position] of selection.entries()) cursors.push(new Cursor(await openTrack(position), 1 << bit));
    await Promise.all(cursors.map((cursor) => cursor.refill()));
    const window = new Window();
    window.start = cursors.length > 0 ? Math.max(...cursors.map(({ track }) => track.start)) : Number.NaN;
    window.mark(0, 0);
    let limit = Number.POSITIVE_INFINITY;
    while (Number.isFinite(window.start) && window.start <= limit) {
      for (const cursor of cursors) {
        for (window.take(cursor); cursor.spent; window.take(cursor)) await cursor.refill();
      }
      limit = least((cursor) => cursor.limit);
      window.empty(out, limit);
      if (out.full) yield;
      window.start = least((cursor) => cursor.next);
    }
    out.endTick = Math.min(limit, Math.max(out.endTick, ...cursors.map(({ track }) => track.end)));
    const failed = cursors.find((cursor) => cursor.failure);
    if (failed) throw failed.failure;
  } finally {
    for (const { track } of cursors) await track.toggles.return(undefined);
  }
}
