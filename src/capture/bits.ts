/** The position of the lowest bit that is set. */
export function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & (-bits | 0));
}

/** The lowest bits of a word's four bytes, which one multiplication brings together. */
export function gatherLowBits(word: number): number {
  return Math.imul(word & 0x01010101, 0x01020408) >>> 24;
}

/** A bit for each of a word's four bytes that is not zero. */
export function nonZeroBytes(word: number): number {
  return gatherLowBits((((word & 0x7f7f7f7f) + 0x7f7f7f7f) | 0 | word) >>> 7);
}

/** The value of four ASCII digits loaded as one little-endian word, or -1 if any of them is no digit. */
export function fourDigits(word: number): number {
  const digits = word ^ 0x30303030;
  if (((digits | (digits + 0x06060606)) & 0xf0f0f0f0) !== 0) return -1;
  const pairs = (Math.imul(digits, 10) + (digits >>> 8)) & 0x00ff00ff;
  return Math.imul(pairs, 0x00640001) >>> 16;
}
