import type { Chip } from '../controller/chip.js';

/** The standard commands, under their datasheet names and the names of Linux's mipi_display.h less `MIPI_DCS_`. */
const STANDARD: readonly (readonly [number, string])[] = [
  [0x00, 'NOP'],
  [0x01, 'SWRESET SOFT_RESET'],
  [0x04, 'RDDID GET_DISPLAY_ID'],
  [0x09, 'RDDST GET_DISPLAY_STATUS'],
  [0x0a, 'RDDPM GET_POWER_MODE'],
  [0x0b, 'RDDMADCTL GET_ADDRESS_MODE'],
  [0x0c, 'RDDCOLMOD GET_PIXEL_FORMAT'],
  [0x10, 'SLPIN ENTER_SLEEP_MODE'],
  [0x11, 'SLPOUT EXIT_SLEEP_MODE'],
  [0x12, 'PTLON ENTER_PARTIAL_MODE'],
  [0x13, 'NORON ENTER_NORMAL_MODE'],
  [0x20, 'INVOFF EXIT_INVERT_MODE'],
  [0x21, 'INVON ENTER_INVERT_MODE'],
  [0x26, 'GAMSET SET_GAMMA_CURVE'],
  [0x28, 'DISPOFF SET_DISPLAY_OFF'],
  [0x29, 'DISPON SET_DISPLAY_ON'],
  [0x2a, 'CASET SET_COLUMN_ADDRESS'],
  [0x2b, 'RASET PASET SET_PAGE_ADDRESS'],
  [0x2c, 'RAMWR WRITE_MEMORY_START'],
  [0x2d, 'RGBSET WRITE_LUT'],
  [0x2e, 'RAMRD READ_MEMORY_START'],
  [0x30, 'PTLAR SET_PARTIAL_ROWS SET_PARTIAL_AREA'],
  [0x31, 'SET_PARTIAL_COLUMNS'],
  [0x33, 'VSCRDEF SET_SCROLL_AREA'],
  [0x34, 'TEOFF SET_TEAR_OFF'],
  [0x35, 'TEON SET_TEAR_ON'],
  [0x36, 'MADCTL SET_ADDRESS_MODE'],
  [0x37, 'VSCSAD VSCRSADD SET_SCROLL_START'],
  [0x38, 'IDMOFF EXIT_IDLE_MODE'],
  [0x39, 'IDMON ENTER_IDLE_MODE'],
  [0x3a, 'COLMOD PIXFMT SET_PIXEL_FORMAT'],
  [0x3c, 'RAMWRC WRITE_MEMORY_CONTINUE'],
  [0x3e, 'RAMRDC READ_MEMORY_CONTINUE'],
  [0x44, 'STE SET_TEAR_SCANLINE'],
  [0x45, 'GSCAN GET_SCANLINE'],
  [0x51, 'WRDISBV SET_DISPLAY_BRIGHTNESS'],
  [0x53, 'WRCTRLD WRITE_CONTROL_DISPLAY'],
  [0x55, 'WRCABC WRITE_POWER_SAVE'],
  [0x5e, 'WRCABCMB SET_CABC_MIN_BRIGHTNESS'],
];

const tables = new WeakMap<Chip, Map<string, number>>();
const standardNames = new Map(STANDARD.flatMap(([opcode, names]) => names.split(' ').map((name) => [name, opcode])));

/** Every upper-case name by which a sequence may call a command of this chip. */
export function commandNames(chip: Chip | undefined): ReadonlyMap<string, number> {
  if (!chip) return standardNames;
  let names = tables.get(chip);
  if (!names) {
    names = new Map(chip.style === 'dcs' ? standardNames : []);
    for (const { opcode, aliases = [] } of chip.commands) {
      for (const alias of aliases) names.set(alias.toUpperCase(), opcode);
    }
    for (const { opcode, name } of chip.commands) if (name) names.set(name.toUpperCase(), opcode);
    tables.set(chip, names);
  }
  return names;
}
