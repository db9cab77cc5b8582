import { BUS_NAMES } from '../../bus/buses.js';
import type { DcsChip } from '../chip.js';
import { dcs, dcsAll, wordBytes } from './dcs-commands.js';

export const ili9341: DcsChip = {
  style: 'dcs',
  id: 'ili9341',
  name: 'ILI9341',
  aliases: [],
  width: 240,
  height: 320,
  buses: BUS_NAMES,
  commands: [
    ...dcsAll(
      0x00,
      0x01,
      0x04,
      0x09,
      0x0a,
      0x0b,
      0x0c,
      0x0d,
      0x0e,
      0x10,
      0x11,
      0x12,
      0x13,
      0x20,
      0x21,
      0x26,
      0x28,
      0x29,
    ),
    ...dcsAll(0x2c, 0x2e, 0x34, 0x35, 0x37, 0x38, 0x39, 0x3c, 0x3e),
    dcs(0x2a, { reset: wordBytes(0, 239) }),
    dcs(0x2b, { reset: wordBytes(0, 319) }),
    dcs(0x30, { reset: wordBytes(0, 319) }),
    dcs(0x33, { reset: wordBytes(0, 320, 0) }),
    dcs(0x36, { keptBySoftReset: true }),
    dcs(0x3a, { reset: [0x06], keptBySoftReset: true }),
  ],
};
