import { basename, dirname, join } from 'node:path';

export const FRAME_NAME = /^\d{4,}\.png$/;

export function framePath(folder: string, number: number): string {
  return join(folder, `${String(number).padStart(4, '0')}.png`);
}

/** Both paths must be real ones. */
export function isFrameIn(folder: string | undefined, path: string): boolean {
  return dirname(path) === folder && FRAME_NAME.test(basename(path));
}
