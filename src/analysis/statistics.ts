import type { Observer } from './observer.js';
import type { RuleContext } from './rule.js';

/** What the closing summary says about the traffic. What the capture does not show is left out. */
export interface Statistics {
  commands: number;
  pixels: number;
  frames: number;
}

export function gatherStatistics(_context: RuleContext): Observer & { result(): Statistics } {
  const totals: Statistics = { commands: 0, pixels: 0, frames: 0 };
  return {
    command: () => void totals.commands++,
    stroke: ({ count }) => {
      totals.pixels += count;
    },
    frame: () => void totals.frames++,
    result: () => totals,
  };
}
