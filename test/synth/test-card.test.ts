import { describe, expect, it } from 'vitest';
import { testCard } from '../../src/synth/test-card.js';

function colourAt(card: ReturnType<typeof testCard>, x: number, y: number) {
  const at = (y * card.width + x) * 4;
  return [...card.data.subarray(at, at + 4)];
}

describe('the test card', () => {
  it.each([5, 16, 128])('of %i pixels square differs under all eight turns and mirrors', (side) => {
    const card = testCard(side, side);
    const turns = Array.from({ length: 8 }, (_, turn) =>
      Array.from({ length: side * side }, (_, at) => {
        const [u, v] = turn & 4 ? [Math.floor(at / side), at % side] : [at % side, Math.floor(at / side)];
        return colourAt(card, turn & 1 ? side - 1 - u : u, turn & 2 ? side - 1 - v : v);
      }).join(),
    );
    expect(new Set(turns).size).toBe(8);
  });

  it('has an amber origin, a white edge, and red, green and blue tiles from the left', () => {
    const card = testCard(240, 320);
    expect(colourAt(card, 0, 0)).toEqual([255, 176, 0, 255]);
    expect(colourAt(card, 239, 319)).toEqual([255, 255, 255, 255]);
    expect([20, 91, 162].map((x) => colourAt(card, x, 138))).toEqual([
      [255, 0, 0, 255],
      [0, 255, 0, 255],
      [0, 0, 255, 255],
    ]);
  });

  it('holds all 64 levels of each colour at 128x128', () => {
    const { data } = testCard(128, 128);
    const levels = [0, 1, 2].map(
      (colour) => new Set(data.filter((_, at) => at % 4 === colour).map((v) => v >> 2)).size,
    );
    expect(levels).toEqual([64, 64, 64]);
  });

  it.each([
    [1, 1],
    [1, 300],
    [300, 2],
  ])('is opaque all over at %ix%i', (width, height) => {
    const alphas = testCard(width, height).data.filter((_, at) => at % 4 === 3);
    expect([...alphas]).toEqual(new Array(width * height).fill(255));
  });
});
