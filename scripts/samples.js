// Makes the captures in samples/ from the init sequences beside them.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { bundleCopy, root } from './bundle.js';

/** Each capture in samples/, and the flags of `synth` that make it. */
const SAMPLES = {
  'st7789v2-spi4.sr': { init: 'st7789v2.init', bus: 'spi4' },
  'blank-screen.sr': { init: 'blank-screen.init', bus: 'spi4' },
  'tiny.vcd': { controller: 'st7789v2', bus: 'spi4', size: '3x2' },
  'st7789v2-8080ii-18.sr': { init: 'st7789v2.init', bus: '8080ii-18', 'pixel-format': 18, panel: 'st7789-135x240' },
  'st7789v2-spi3-rgb16.sr': { init: 'st7789v2-rgb.init', bus: 'spi3+rgb16' },
  'rgb18.sr': { bus: 'rgb18', size: '160x120', 'frame-count': 2 },
  'gc9a01a-spi3.sr': { init: 'gc9a01a.init', bus: 'spi3', panel: 'gc9a01-round' },
  'gc9308-8080-16.sr': { init: 'gc9308.init', bus: '8080-16' },
  'gc9107-spi4.sr': { init: 'gc9107.init', bus: 'spi4', panel: 'gc9107-128x128', 'spi-mode': 3 },
  'hx8310a-6800-8.sr': { init: 'hx8310a.init', bus: '6800-8' },
  'hx8310a-start-byte.sr': { init: 'hx8310a.init', bus: 'spi-start-byte', 'spi-mode': 3, miso: true },
  'ili9341-8080-8.csv.gz': { init: 'ili9341.init', bus: '8080-8', size: '64x48' },
  'st7735-spi4.vcd.gz': { init: 'st7735.init', bus: 'spi4', size: '24x32', origin: '2,1' },
};

const folder = join(root, '.build', 'samples');
const cli = await bundleCopy(folder);
for (const [name, options] of Object.entries(SAMPLES)) {
  const flags = Object.entries(options).flatMap(([flag, value]) =>
    value === true ? `--${flag}` : [`--${flag}`, String(value)],
  );
  execFileSync(process.execPath, [cli, 'synth', '-o', name, ...flags], {
    cwd: join(root, 'samples'),
    stdio: 'inherit',
  });
}
rmSync(folder, { recursive: true });
