import type { Bus } from '../bus/buses.js';
import { InputError } from '../common/errors.js';
import type { Chip, DcsChip } from '../controller/chip.js';
import * as op from '../controller/dcs/opcodes.js';
import type { Panel } from '../controller/panels.js';
import type { Depth } from '../controller/pixel-layouts.js';
import type { Step } from '../sequence/sequence.js';
import type { RgbTiming } from './buses/rgb-port.js';
import { command, delay, settingFields } from './steps.js';

export interface InitWishes {
  bus: Bus;
  depth: Depth;
  panel: Panel | undefined;
  rgb: RgbTiming;
}

const STANDARD_DEPTHS = { 3: 12, 5: 16, 6: 18 };
/** Milliseconds that suit the whole family, after a reset and after SLPOUT. */
const SETTLE = 120;

function depthsOf(chip: Chip, { command, rgb }: Bus): Depth[] {
  if (rgb) return [rgb.width === 16 ? 16 : 18];
  if (chip.style === 'dcs') return [...new Set(Object.values(chip.depths ?? STANDARD_DEPTHS))] as Depth[];
  return command?.width === 8 ? [16, 18] : [command?.width === 16 ? 16 : 18];
}

/** The depth asked for, if this chip has it on this bus; else 16 bits where it has that. */
export function chooseDepth(chip: Chip, bus: Bus, asked: Depth | undefined): Depth {
  const depths = depthsOf(chip, bus);
  if (asked === undefined) return depths.includes(16) ? 16 : depths[0];
  if (depths.includes(asked)) return asked;
  throw new InputError(
    `--pixel-format: on ${bus.name} the ${chip.name} takes ${depths.join(' or ')} bits a pixel, not ${asked}.`,
  );
}

/** COLMOD has the RGB bus's format in its upper half, where a chip has that bus. */
function colmod(chip: DcsChip, bus: Bus, depth: Depth): Step {
  const codes = Object.entries(chip.depths ?? STANDARD_DEPTHS).filter(([, bits]) => bits === depth);
  const code = Number(codes[codes.length - 1][0]);
  const hasRgb = chip.buses.some((name) => name.startsWith('rgb'));
  const upper = bus.rgb || depth === 16 ? code : 6;
  return command(op.COLMOD, hasRgb ? (upper << 4) | code : code);
}

/** What sets the pixel format after somebody else's init. */
export function depthSteps(chip: Chip, bus: Bus, depth: Depth): Step[] {
  return chip.style === 'dcs' ? [colmod(chip, bus, depth)] : [];
}

function polarities(rgb: RgbTiming): Record<string, number> {
  return { VSPL: rgb.vsyncActive, HSPL: rgb.hsyncActive, DPL: rgb.clockEdge === 'falling' ? 1 : 0 };
}

function dcsRgbSteps(chip: DcsChip, { bus, rgb }: InitWishes): Step[] {
  if (!bus.rgb || !chip.rgb) return [];
  const sixBit = bus.rgb.width === 6;
  return settingFields(chip, {
    ...polarities(rgb),
    EPL: 1 - rgb.deActive,
    RCM: rgb.mode === 'de' ? 2 : 3,
    VBP: rgb.verticalBackPorch,
    // Whole pixels, whether the chip counts it in pixels or in clocks.
    HBP: sixBit ? 3 * Math.ceil(rgb.horizontalBackPorch / 3) + 6 : rgb.horizontalBackPorch,
    RM: 1,
    DM: 1,
    RIM: sixBit ? 1 : 0,
  });
}

function dcsInit(chip: DcsChip, wishes: InitWishes): Step[] {
  const { bus, depth, panel } = wishes;
  const madctl = (panel?.mirrorY ? op.MY : 0) | (panel?.mirrorX ? op.MX : 0) | (panel?.bgr ? op.BGR : 0);
  return [
    { kind: 'reset' },
    delay(SETTLE),
    ...(chip.gate?.sequence.map((opcode) => command(opcode)) ?? []),
    command(op.SLPOUT),
    delay(SETTLE),
    colmod(chip, bus, depth),
    command(op.MADCTL, madctl),
    ...dcsRgbSteps(chip, wishes),
    ...(panel?.inverted ? [command(op.INVON)] : []),
    command(op.DISPON),
  ];
}

/** The least that gives a right picture on this chip, bus and glass. A bare RGB bus carries no commands. */
export function defaultInit(chip: Chip, wishes: InitWishes): Step[] {
  if (!wishes.bus.command) return [];
  return chip.style === 'dcs' ? dcsInit(chip, wishes) : [];
}
