import type { Changes } from '../changes.js';
import { Window } from './window.js';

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

  /** Moves what is at hand and falls before the window's end into it. */
  pour(window: Window): void {
    const { resumes } = this.track;
    this.at = window.take(this.times, this.at, this.mask);
    while (resumes?.length && window.takeResume(resumes[0])) resumes.shift();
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
    if (cursors.length === 0) return;
    const window = new Window();
    window.start = Math.max(...cursors.map(({ track }) => track.start));
    window.takeResume(window.start);
    let limit = Number.POSITIVE_INFINITY;
    while (Number.isFinite(window.start) && window.start <= limit) {
      for (const cursor of cursors) {
        for (cursor.pour(window); cursor.spent; cursor.pour(window)) await cursor.refill();
      }
      limit = least((cursor) => cursor.limit);
      window.empty(out, limit);
      if (out.full) yield;
      window.start = least((cursor) => cursor.next);
    }
    const end = Math.min(limit, Math.max(...cursors.map(({ track }) => track.end)));
    if (Number.isFinite(end)) out.endTick = end;
    const failed = cursors.find((cursor) => cursor.failure);
    if (failed) throw failed.failure;
  } finally {
    for (const { track } of cursors) await track.toggles.return(undefined);
  }
}
