import type { Picture } from '../controller/views.js';

/** The picture laid at `x`, `y` on a black ground of the given size. */
export function onBlack(picture: Picture, x: number, y: number, width: number, height: number): Picture {
  if (x === 0 && y === 0 && width === picture.width && height === picture.height) return picture;
  const data = new Uint8Array(width * height * 4);
  const visible = Math.max(0, Math.min(picture.width, width - x));
  for (let row = 0; row < Math.min(picture.height, height - y); row++) {
    const from = row * picture.width * 4;
    data.set(picture.data.subarray(from, from + visible * 4), ((y + row) * width + x) * 4);
  }
  return { width, height, data };
}
