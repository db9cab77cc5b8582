/** A sample number, and the level from then on. */
export type Change = [sample: number, level: number];

const KINDS = ['idle', 'pwm', 'uart', 'other-device'] as const;
/** `other-device` is an I2C pair, so it takes two channels. */
export type Spare = (typeof KINDS)[number];

/** A repeatable stream of numbers from 0 up to 1. */
export function seeded(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return (Math.imul(state ^ (state >>> 15), 0x85ebca6b) >>> 0) / 2 ** 32;
  };
}

function pwm(length: number, random: () => number): Change[] {
  const period = Math.max(8, Math.ceil(length / (100 + random() * 400)));
  const high = Math.ceil(period * (0.1 + random() * 0.7));
  return Array.from({ length: Math.ceil(length / period) }).flatMap((_, cycle): Change[] => [
    [cycle * period, 1],
    [cycle * period + high, 0],
  ]);
}

/** Holds each level for `step` samples, from each of the starts that does not fall inside the burst before it. */
function bursts(starts: number[], step: number, levels: () => number[]): Change[] {
  const changes: Change[] = [[0, 1]];
  for (const start of starts) {
    if (start <= changes[changes.length - 1][0]) continue;
    changes.push(...[...levels(), 1].map((level, index): Change => [start + index * step, level]));
  }
  return changes;
}

/** Lines that have nothing to do with the display. Their bursts fall among the bus's own changes. */
export function spareLines(spare: Spare[] | number, bus: Change[], length: number, random: () => number) {
  const below = (limit: number) => Math.floor(random() * limit);
  const kinds = typeof spare === 'number' ? Array.from({ length: spare }, () => KINDS[below(KINDS.length)]) : spare;
  const bits = (count: number) => Array.from({ length: count }, () => below(2));
  const lines = kinds.flatMap((kind): Change[][] => {
    if (kind === 'idle') return [[[0, below(2)]]];
    if (kind === 'pwm') return [pwm(length, random)];
    const starts = Array.from({ length: 12 }, (_, n) => (n % 2 ? below(length) : bus[below(bus.length)][0]));
    starts.sort((a, b) => a - b);
    const step = 10 + below(40);
    if (kind === 'uart') return [bursts(starts, step, () => [0, ...bits(8), 1, 0, ...bits(8)])];
    return [
      bursts(starts, step, () => [1, ...bits(27).flatMap(() => [0, 0, 1, 1]), 0, 1]),
      bursts(starts, step, () => [0, 0, ...bits(27).flatMap((bit) => [bit, bit, bit, bit]), 0]),
    ];
  });
  return lines.map((line) => line.filter(([sample]) => sample < length));
}
