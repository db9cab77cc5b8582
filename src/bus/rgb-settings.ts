import { InputError } from '../common/errors.js';
import { quoted } from '../common/text.js';
import type { RgbSettings } from './listener.js';

const LEVELS: Record<string, 0 | 1> = { low: 0, high: 1 };
const LONGEST = 2048;

function setting(key: string, value: string): Partial<RgbSettings> | undefined {
  const level = Object.hasOwn(LEVELS, value) ? LEVELS[value] : undefined;
  const numbers = /^\d+(x\d+)?$/.test(value) ? value.split('x').map(Number) : [];
  if (numbers.some((number) => number > LONGEST)) return undefined;
  if (key === 'mode' && (value === 'de' || value === 'hv')) return { mode: value };
  if (key === 'pclk' && (value === 'rising' || value === 'falling')) return { clockEdge: value };
  if (key === 'vsync' && level !== undefined) return { vsyncActive: level };
  if (key === 'hsync' && level !== undefined) return { hsyncActive: level };
  if (key === 'de' && level !== undefined) return { deActive: level };
  if (key === 'hbp' && numbers.length === 1) return { horizontalBackPorch: numbers[0] };
  if (key === 'vbp' && numbers.length === 1) return { verticalBackPorch: numbers[0] };
  if (key === 'size' && numbers.length === 2 && !numbers.includes(0)) return { width: numbers[0], height: numbers[1] };
  return undefined;
}

/** Reads `--rgb`. */
export function parseRgbSettings(text: string): Partial<RgbSettings> {
  const parts = text.split(',').map((part) => {
    const [key, value = ''] = part.split('=').map((word) => word.trim().toLowerCase());
    const read = setting(key, value);
    if (read) return read;
    throw new InputError(
      `--rgb: cannot read ${quoted(part)}. The settings are mode=de|hv, pclk=rising|falling, vsync=, hsync= and de=low|high (the active level), hbp=PIXELS, vbp=LINES and size=WxH, up to ${LONGEST}.`,
    );
  });
  return Object.assign({}, ...parts);
}
