import { MAX_DATA_LINES, type Pins, type Role } from '../bus/pins.js';
import type { Channel } from '../capture/capture.js';

/** A name may say "active low" before or after the word: `ncs`, `csx`, `reset_n`. */
function spelt(words: string): RegExp {
  return new RegExp(`^(?:lcd|tft|spi\\d?)?n?(?:${words})(?:n|x|b)?\\d?$`);
}

/** The first that fits wins, so `dc` comes before the `data` that `cmd_data` would fit. */
const SPELLINGS: readonly (readonly [Role, RegExp])[] = [
  ['dc', spelt('dc|dcx|cd|rs|a0|dnc|cmddata|datacmd|datacommand|cmd')],
  ['mosi2', spelt('mosi2|sda2|sdi2|sdata2')],
  ['cs', spelt('cs|ss|ce|chipselect|sel')],
  ['pclk', spelt('pclk|dotclk|dclk|pixclk|pixelclock|pixelclk')],
  ['clk', spelt('sck|sclk|clk|scl|clock')],
  ['miso', spelt('miso|sdo|cipo|poci')],
  ['mosi', spelt('mosi|sda|sdi|din|data|sdin|sdata|copi|pico|si')],
  ['rst', spelt('res|rst|reset')],
  ['rw', spelt('rw|rnw')],
  ['wr', spelt('wr|we|write')],
  ['rd', spelt('rd|read|oe')],
  ['vsync', spelt('vsync|vs')],
  ['hsync', spelt('hsync|hs')],
  ['de', spelt('de|den|dataenable')],
  ['te', spelt('te|tear|tearing|fmark|flm')],
  ['bl', spelt('bl|blk|backlight|bklt|lite')],
  ['e', /^(?:e|en)$/],
];

/** `tb.lcd_D/C#` gives `lcd`, `d`, `c`. */
function wordsOf(name: string): string[] {
  const leaf = name.slice(name.lastIndexOf('.') + 1);
  return leaf.toLowerCase().match(/[a-z\d]+/g) ?? [];
}

function roleOfName(name: string): Role | undefined {
  const words = wordsOf(name);
  const pairs = words.slice(1).map((word, index) => words[index] + word);
  for (const pieces of [[words.join('')], pairs, words]) {
    const found = SPELLINGS.find(([, spelling]) => pieces.some((piece) => spelling.test(piece)));
    if (found) return found[0];
  }
  return undefined;
}

/** Channels that are numbered under one name, lowest first: a vector, or `DB0` to `DB7`. */
export interface NamedGroup {
  /** In lower case, without its scope. */
  words: string[];
  positions: number[];
}

/** What the channels' names suggest. */
export interface Names {
  /** The role that each channel's name suggests, by position. */
  roles: (Role | undefined)[];
  groups: NamedGroup[];
}

function groupsOf(channels: readonly Channel[]): NamedGroup[] {
  const groups = new Map<string, { position: number; bit: number }[]>();
  channels.forEach(({ name, vector }, position) => {
    const [, stem, digits] = /^(.*?)[ _[]?(\d{1,2})\]?$/.exec(name) ?? [];
    const key = vector?.names[0] ?? stem;
    if (!key) return;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push({ position, bit: vector?.bit ?? Number(digits) });
  });
  return [...groups]
    .filter(([, members]) => members.length >= 5)
    .map(([name, members]) => ({
      words: wordsOf(name),
      positions: members.sort((a, b) => a.bit - b.bit).map(({ position }) => position),
    }));
}

export function readNames(channels: readonly Channel[]): Names {
  const groups = groupsOf(channels);
  const grouped = new Set(groups.flatMap(({ positions }) => positions));
  const roles = channels.map(({ name }, position) => (grouped.has(position) ? undefined : roleOfName(name)));
  return { roles, groups };
}

/** The roles that exactly one channel is named for. */
export function namedPins({ roles }: Names): Pins {
  const pins: Pins = {};
  roles.forEach((role, position) => {
    if (role && roles.indexOf(role) === roles.lastIndexOf(role)) pins[role] = position;
  });
  return pins;
}

/** The one group that is named as a data bus, if the analyzer's own numbering is not all there is. */
export function namedDataLines({ groups }: Names): number[] | undefined {
  const data = groups.filter(
    ({ words, positions }) =>
      positions.length <= MAX_DATA_LINES && words.some((word) => /^(?:d|db|pd|data|dout|dat)$/.test(word)),
  );
  return data.length === 1 ? data[0].positions : undefined;
}
