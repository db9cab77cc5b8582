import type { Entry } from '../entries.js';
import type { Medium } from '../side.js';

/** By how many milliseconds a wait may fall short. */
export function allowance(ms: number, expected: Medium, actual: Medium): number {
  // A measured wait holds the scheduling jitter of its own run.
  if (expected === 'capture') return ms / 4 + 2;
  // An RTOS may end a wait up to a tick early, and a tick is 1 to 10 ms.
  return actual === 'capture' ? Math.min(10, Math.max(1, ms / 10)) : 1e-9;
}

/** Milliseconds from the end of one entry to the start of a later one. */
export function waitBetween(entries: readonly Entry[], from: number, to: number): number {
  const [first, last] = [entries[from + 1]?.step.time, entries[to]?.step.time];
  if (first !== undefined && last !== undefined) return entries[from].wait + (last - first) * 1e3;
  return entries.slice(from, to).reduce((sum, { wait }) => sum + wait, 0);
}
