import type { Rule } from '../../rule.js';
import { byteOrder } from './byte-order.js';
import { colorOrderChanged } from './color-order-changed.js';
import { darkScreen } from './dark-screen.js';
import { earlyDisplayOn } from './early-display-on.js';
import { earlySetting } from './early-setting.js';
import { foreignInit } from './foreign-init.js';
import { galaxycoreDoubts } from './galaxycore-doubts.js';
import { gc9a01Nop } from './gc9a01-nop.js';
import { lockedCommand } from './locked-command.js';
import { malformedTable } from './malformed-table.js';
import { combined } from './model-rule.js';
import { nothingDrawn } from './nothing-drawn.js';
import { offsetHint } from './offset-hint.js';
import { panelOffset } from './panel-offset.js';
import { panelTraits } from './panel-traits.js';
import { parameterCount } from './parameter-count.js';
import { pixelFormat } from './pixel-format.js';
import { replyMismatch } from './reply-mismatch.js';
import { reservedValue } from './reserved-value.js';
import { resetHeld } from './reset-held.js';
import { resetTooShort } from './reset-too-short.js';
import { scrollArea } from './scroll-area.js';
import { setupWiped } from './setup-wiped.js';
import { strayPixels } from './stray-pixels.js';
import { unwrittenArea } from './unwritten-area.js';
import { waitTooShort } from './wait-too-short.js';
import { windowOffByOne } from './window-off-by-one.js';
import { windowOutOfRange } from './window-out-of-range.js';
import { windowOverrun } from './window-overrun.js';
import { windowShort } from './window-short.js';
import { writeCutShort } from './write-cut-short.js';

const STATE = [
  resetHeld,
  darkScreen,
  setupWiped,
  resetTooShort,
  waitTooShort,
  earlySetting,
  earlyDisplayOn,
  nothingDrawn,
];
const COMMANDS = [
  lockedCommand,
  scrollArea,
  parameterCount,
  malformedTable,
  reservedValue,
  replyMismatch,
  foreignInit,
  gc9a01Nop,
  galaxycoreDoubts,
];
/** A write that does not fit its window is offered to these in order, from the most exact explanation to the vaguest. */
const MISFITS = [pixelFormat, windowOffByOne, windowOutOfRange, windowShort, windowOverrun, writeCutShort];
const PIXELS = [byteOrder, strayPixels, colorOrderChanged];
const GLASS = [panelOffset, panelTraits, unwrittenArea, offsetHint];

export const MODEL_RULES: readonly Rule[] = [combined([...STATE, ...COMMANDS, ...MISFITS, ...PIXELS, ...GLASS])];
