import { PNG } from 'pngjs';
import { type VerifyOptions, verify } from '../../../src/jobs/verify/verify.js';
import { Spi } from '../../support/bit-bang.js';
import { scratchFolder } from '../../support/scratch.js';

export const INIT = 'reset\ndelay 120\ncommand SLPOUT\ndelay 120\ncommand COLMOD 0x55\ncommand DISPON\n';
export const [RED, GREEN, BLUE] = [0xf800, 0x07e0, 0x001f];

/** A start-up, and then a 16x16 screen in each of these colours. */
export function screens(...colours: (number | ((x: number, y: number) => number))[]) {
  const host = new Spi().boot();
  for (const colour of colours) host.fill(0, 0, 16, 16, colour).waitMs(20);
  return host;
}

/** A designer's PNG: 24 bits, and no alpha. */
export function artwork(colour: (x: number, y: number) => number[], width = 16, height = 16) {
  const png = new PNG({ width, height });
  for (let at = 0; at < width * height; at++)
    png.data.set([...colour(at % width, Math.floor(at / width)), 255], at * 4);
  return PNG.sync.write(png, { colorType: 2 });
}

export function verifying() {
  const scratch = scratchFolder();
  const run = (paths: string | string[], options: VerifyOptions = {}) =>
    verify(paths, { jobs: 1, out: scratch.path('failures'), ...options });
  /** The result of one capture, with its checks by name. */
  const one = async (path: string, options: VerifyOptions = {}) => {
    const [result] = (await run(path, options)).results;
    return { ...result, ...Object.fromEntries(result.checks.map((check) => [`${check.check}Check`, check])) };
  };
  return { ...scratch, run, one };
}
