import type { Wires } from './bit-bang.js';

export interface RgbShape {
  /** Clocks or lines: the sync pulse, the back porch, the front porch. */
  horizontal?: number[];
  vertical?: number[];
  /** The active levels. */
  vsync?: number;
  hsync?: number;
  de?: number;
  /** The level that the clock moves to at the edge that takes the data. */
  edge?: number;
}

/** The RGB wires at rest, for `new Wires()` or an `Spi`'s `extra`. */
export function rgbLevels(width: number, omit: string[] = []) {
  const levels = [
    ['pclk', 0],
    ['vsync', 1],
    ['hsync', 1],
    ['de', 0],
    ...Array.from({ length: width }, (_, n) => [`d${n}`, 0]),
  ];
  return Object.fromEntries(levels.filter(([name]) => !omit.includes(String(name))));
}

/** One frame as ST7789V2 8.9.3 draws it. `rows` holds the word for each active clock. */
export function rgbFrame(wires: Wires, rows: number[][], shape: RgbShape = {}, skippedLines = 0) {
  const { horizontal = [4, 6, 12], vertical = [2, 2, 2], vsync = 0, hsync = 0, de = 1, edge = 1 } = shape;
  const [left, top] = [horizontal[0] + horizontal[1], vertical[0] + vertical[1]];
  for (let line = skippedLines; line < top + rows.length + vertical[2]; line++) {
    for (let clock = 0; clock < left + rows[0].length + horizontal[2]; clock++) {
      const word = rows[line - top]?.[clock - left];
      const data = Object.fromEntries(Array.from({ length: 18 }, (_, n) => [`d${n}`, ((word ?? 0) >> n) & 1]));
      const active = (isActive: boolean, level: number) => (isActive ? level : 1 - level);
      const control = {
        vsync: active(line < vertical[0], vsync),
        hsync: active(clock < horizontal[0], hsync),
        de: active(word !== undefined, de),
      };
      wires.set({ pclk: 1 - edge, ...control, ...data }, 100).set({ pclk: edge }, 100);
    }
  }
  return wires;
}
