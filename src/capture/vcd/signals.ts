import type { Wire } from './channels.js';

const FIRST_CHARACTER = 0x21;
const CHARACTERS = 94;
/** Codes of up to three characters index a table, which covers over 800,000 signals. */
const TABLED_LENGTH = 3;

export const UNDECLARED = 0;
const UNSELECTED = 1;

/** Says what each identifier code means for the selected channels. A selected signal has a number from 2 up. */
export class Signals {
  /** By signal number: all the bits that it sets in a level. */
  readonly masks: Int32Array;
  /** By signal number: the bits that each digit of a value sets, from the right. */
  readonly digitMasks: Int32Array[] = [new Int32Array(0), new Int32Array(0)];
  /** By `keyOf`. It starts with room for one character, as most files need no more. */
  private table = new Uint8Array(CHARACTERS + 1);
  private readonly longCodes = new Map<string, number>();

  constructor(codes: Iterable<string>, selected: readonly Wire[]) {
    for (const code of codes) this.assign(code, UNSELECTED);
    for (const code of new Set(selected.map((wire) => wire.code))) {
      const digits = selected.map((wire) => (wire.code === code ? wire.digit : -1));
      const masks = new Int32Array(Math.max(...digits) + 1);
      digits.forEach((digit, bit) => {
        if (digit >= 0) masks[digit] |= 1 << bit;
      });
      this.assign(code, this.digitMasks.push(masks) - 1);
    }
    this.masks = Int32Array.from(this.digitMasks, (masks) => masks.reduce((all, mask) => all | mask, 0));
  }

  find(bytes: Buffer, start: number, end: number): number {
    const key = keyOf(bytes, start, end);
    return (key >= 0 ? this.table[key] : this.longCodes.get(bytes.toString('utf8', start, end))) ?? UNDECLARED;
  }

  private assign(code: string, signal: number): void {
    const bytes = Buffer.from(code);
    const key = keyOf(bytes, 0, bytes.length);
    if (key >= this.table.length) {
      const whole = new Uint8Array((CHARACTERS + 1) ** TABLED_LENGTH);
      whole.set(this.table);
      this.table = whole;
    }
    if (key >= 0) this.table[key] = signal;
    else this.longCodes.set(code, signal);
  }
}

function keyOf(bytes: Buffer, start: number, end: number): number {
  if (end - start > TABLED_LENGTH) return -1;
  let key = 0;
  for (let at = start; at < end; at++) {
    const character = bytes[at] - FIRST_CHARACTER;
    if (character >= CHARACTERS) return -1;
    key = key * (CHARACTERS + 1) + character + 1;
  }
  return key;
}
