import { type DecodeOptions, decode, type Picture } from '../../src/index.js';
import type { Wires } from './bit-bang.js';
import { scratchFolder } from './scratch.js';

/** Call it at the top level. The function that it gives decodes a recording, as an ST7789V2 on spi4 unless told. */
export function wireDecoder() {
  const scratch = scratchFolder();
  let count = 0;
  return (wires: Wires, options: DecodeOptions = {}) =>
    decode(scratch.write(`${count++}.csv`, wires.csv()), {
      controller: 'st7789v2',
      bus: 'spi4',
      map: wires.map,
      ...options,
    });
}

/** A pixel's six-bit red, green and blue, or undefined where it is transparent. */
export function sixBits({ width, data }: Picture, x: number, y: number) {
  const at = (y * width + x) * 4;
  return data[at + 3] === 0 ? undefined : [data[at] >> 2, data[at + 1] >> 2, data[at + 2] >> 2];
}

export function rgb565(picture: Picture, x: number, y: number) {
  const colour = sixBits(picture, x, y);
  return colour && ((colour[0] >> 1) << 11) | (colour[1] << 5) | (colour[2] >> 1);
}
