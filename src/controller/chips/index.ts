import { InputError } from '../../common/errors.js';
import { didYouMean } from '../../common/suggest.js';
import { quoted } from '../../common/text.js';
import type { Chip } from '../chip.js';
import { gc9a01a } from './gc9a01a.js';
import { gc9107 } from './gc9107.js';
import { gc9308 } from './gc9308.js';
import { generic } from './generic.js';
import { hx8310a } from './hx8310a.js';
import { ili9341 } from './ili9341.js';
import { st7735 } from './st7735.js';
import { st7789v2 } from './st7789v2.js';

export const CHIPS: readonly Chip[] = [st7789v2, gc9a01a, gc9107, gc9308, hx8310a, st7735, ili9341, generic];

/** By id or alias, in any case and with or without hyphens. */
export function findChip(name: string): Chip {
  const plain = (text: string): string => text.toLowerCase().replace(/[\s_-]/g, '');
  const chip = CHIPS.find(({ id, aliases }) => [id, ...aliases].some((known) => plain(known) === plain(name)));
  if (chip) return chip;
  const ids = CHIPS.map(({ id }) => id);
  const names = [...ids, ...CHIPS.flatMap(({ aliases }) => aliases)];
  throw new InputError(
    `Unknown controller ${quoted(name)}.${didYouMean(name, names)} The controllers are ${ids.join(', ')}.`,
  );
}
