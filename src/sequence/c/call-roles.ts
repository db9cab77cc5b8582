import type { Token } from './tokens.js';

// Every vendor has names of its own, so a call is known by the words in its name.

export type Role = 'command' | 'data' | 'delay' | 'reset' | 'harmless';

/** `LCD_WriteData8` gives ` lcd write data 8 `. */
function wordsOf(name: string): string {
  const words = name.slice(0, 100).match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g) ?? [];
  return ` ${words.join(' ').toLowerCase()} `;
}

const DELAY = /delay| [mus]?(?:sleep|wait)(?: [mun]s| msec| usec)? $|usleep|msleep/;
const COMMAND =
  /cmd|command|(?: |write|wr|send)(?:comm?|reg|register|index|idx|inst|instruction) |ctrl write|tx param|dcs write|generic write| c (?:8|16) d /;
const DATA = /data|(?: |write|wr|send)(?:dat|para|param|params|parameter) /;
const NOT_A_WRITE = / (?:read\w*|rd|get|drvdata|gpio|pin|mode|dc|rcc|dma|clock|init) /;
const RESET = / (?:n?rst|n?reset|res|resx|rstn|hwreset|hardreset) /;
/** Pins, clocks, locks, logging and bus set-up: nothing that the controller sees as a command. */
const HARMLESS = new RegExp(
  [
    'gpio|backlight|printf?|println|printk|assert|mutex|semaphore|regulator|pwm|ledc|transaction|chip select',
    ' (?:pin|pins|cs|ncs|dc|rs|bl|blk|led|rcc|log[a-z]?|debug|dbg|trace|yield) ',
    ' (?:spin|bus|spi) (?:un)?lock | (?:un|de)?select $',
    ' (?:digital|analog) write | (?:begin|start|end) (?:tft |nin )?write | spi \\d* ?(?:begin|end|init|config\\w*) ',
    ' (?:dev|pr|drm) (?:err|error|warn|info|dev) | container ?of |^ (?:drm )?to | is err | ptr err | esp (?:return|goto|error) ',
    '^ (?:sizeof|array size|bit|bv|defined|min|max|pgm read \\w+) $',
  ].join('|'),
);

const MOST_REMEMBERED = 10_000;
const roles = new Map<string, Role | undefined>();

export function roleOf(name: string): Role | undefined {
  if (roles.size > MOST_REMEMBERED) roles.clear();
  if (!roles.has(name)) roles.set(name, roleOfWords(wordsOf(name)));
  return roles.get(name);
}

function roleOfWords(words: string): Role | undefined {
  const sends = COMMAND.test(words) ? 'command' : DATA.test(words) ? 'data' : undefined;
  // With words of two kinds, as in `WriteCmdDelay`, the arguments could mean anything.
  if (DELAY.test(words)) return sends ? undefined : 'delay';
  if (sends && !NOT_A_WRITE.test(words)) return sends;
  if (sends && /write|send| wr /.test(words)) return undefined;
  if (HARMLESS.test(words)) return 'harmless';
  return RESET.test(words) && !/ (?:soft\w*|sw) /.test(words) ? 'reset' : undefined;
}

/** Milliseconds for each unit of a delay call's argument, or undefined where its name does not say. */
export function delayUnit(name: string): number | undefined {
  const words = wordsOf(name);
  if (/ (?:us|usec|micros?|microseconds) |udelay|usleep|delay\d*us /.test(words)) return 1e-3;
  if (/ ns |ndelay/.test(words)) return 1e-6;
  if (/ (?:s|sec|seconds|ssleep) /.test(words)) return 1e3;
  return /ms |msec|milli|mdelay|msleep| (?:hal|os|task) delay /.test(words) || name === 'delay' ? 1 : undefined;
}

/** How many bits of data the name promises. */
export function statedBits(name: string): 8 | 16 | undefined {
  const words = wordsOf(name);
  if (/ (?:16|word) /.test(words)) return 16;
  return / (?:8|bytes?) /.test(words) ? 8 : undefined;
}

/** Names that hold the word "reset" and mean a low level on any pin. */
const LOW_LEVEL = /^(?:gpio_pin_reset|bit_reset|gpio_reset_?(?:bits?|pins?)|gpio_bits?_reset|ll_gpio_resetoutputpin)$/i;
const LEVEL = / (?:low|high|lo|hi|l|h|clr|clear|set|on|off|0|1|write|put|level|value|assert|deassert|release) /;

/** Whether a statement drives the reset pin: `LCD_RST = 0`, `LCD_RES_Clr()`, `digitalWrite(TFT_RST, LOW)`. */
export function drivesResetPin(tokens: readonly Token[]): boolean {
  if (tokens.length > 40 || !tokens.some(({ text, macro }) => /rst|res/i.test(macro ?? text) || /rst|res/i.test(text)))
    return false;
  const names = tokens.flatMap(({ kind, text, macro }) => (kind === 'string' ? [] : [text, macro ?? '']));
  const pins = names.filter((name, index) => !LOW_LEVEL.test(name) && !(name === 'RESET' && index > 2));
  const isPin = (name: string): boolean => RESET.test(wordsOf(name)) && name !== 'res' && !/sw_?reset|soft/i.test(name);
  const words = names.map(wordsOf).join('');
  if (!pins.some(isPin) || / (?:mode|dir|direction|init|config|request|get|output) /.test(words)) return false;
  return LEVEL.test(words) || names.some((name) => LOW_LEVEL.test(name));
}
