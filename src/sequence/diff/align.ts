import type { Entry } from '../entries.js';

// Sequence alignment with free ends on the actual side, in linear memory (Hirschberg, 1975).

const SAME = 32;
const CHANGED = 20;
/** Stepping over a command that the expected side lacks is cheap, so a long insertion does not split a match. */
const SKIP_FOREIGN = 1;
/** Stepping over one that it has, or over a reset, is dear, so a match does not reach into a second run of the init. */
const SKIP_REPEATED = 14;
const SKIP_RESET = 20;
const RESET = -1;

export function opcodeOf({ step }: Entry): number {
  return step.kind === 'reset' ? RESET : step.opcode;
}

export function paramsOf({ step }: Entry): readonly (number | null)[] {
  return step.kind === 'reset' ? [] : step.params;
}

export function agree(a: readonly (number | null)[], b: readonly (number | null)[]): boolean {
  return a.length === b.length && a.every((value, at) => value === null || b[at] === null || value === b[at]);
}

export function isSame(a: Entry, b: Entry): boolean {
  return opcodeOf(a) === opcodeOf(b) && agree(paramsOf(a), paramsOf(b));
}

/** Entries as numbers. Equal entries share an id; an entry with `??` in it has the id -1. */
interface Coded {
  entries: readonly Entry[];
  opcodes: Int32Array;
  ids: Int32Array;
}

function encode(entries: readonly Entry[], known: Map<string, number>): Coded {
  const ids = Int32Array.from(entries, (entry) => {
    if (paramsOf(entry).includes(null)) return -1;
    const key = `${opcodeOf(entry)} ${paramsOf(entry)}`;
    if (!known.has(key)) known.set(key, known.size);
    return known.get(key) ?? 0;
  });
  return { entries, opcodes: Int32Array.from(entries, opcodeOf), ids };
}

class Aligner {
  /** For each expected entry, the index of its actual partner, or -1. */
  readonly partners: Int32Array;
  private readonly expected: Coded;
  private readonly actual: Coded;
  private readonly skips: Int32Array;

  constructor(expected: readonly Entry[], actual: readonly Entry[]) {
    const known = new Map<string, number>();
    this.expected = encode(expected, known);
    const expectedIds = known.size;
    this.actual = encode(actual, known);
    this.partners = new Int32Array(expected.length).fill(-1);
    this.skips = this.actual.ids.map((id, at) => {
      if (this.actual.opcodes[at] === RESET) return SKIP_RESET;
      return id < expectedIds ? SKIP_REPEATED : SKIP_FOREIGN;
    });
  }

  /** For entries of the same opcode. */
  private gain(i: number, j: number): number {
    const [a, b] = [this.expected.ids[i], this.actual.ids[j]];
    const same = a < 0 || b < 0 ? isSame(this.expected.entries[i], this.actual.entries[j]) : a === b;
    return same ? SAME : CHANGED;
  }

  private same(i: number, j: number): boolean {
    return this.expected.opcodes[i] === this.actual.opcodes[j] && this.gain(i, j) === SAME;
  }

  /** The first stretch of the actual side that fits the whole expected side best. */
  locate(): [number, number] {
    const [rows, columns] = [this.expected.ids.length, this.actual.ids.length];
    for (let start = 0; start + rows <= columns; start++) {
      let length = 0;
      while (length < rows && this.same(length, start + length)) length++;
      if (length === rows) return [start, start + rows];
    }
    const { skips } = this;
    const { opcodes } = this.actual;
    const scores = new Int32Array(columns + 1);
    const starts = Int32Array.from(scores, (_, at) => at);
    for (let i = 0; i < rows; i++) {
      const opcode = this.expected.opcodes[i];
      let diagonal = 0;
      let diagonalStart = 0;
      for (let j = 0; j < columns; j++) {
        const above = scores[j + 1];
        const aboveStart = starts[j + 1];
        const paired = opcodes[j] === opcode ? diagonal + this.gain(i, j) : -1;
        const skipped = scores[j] - skips[j];
        if (paired > above && paired >= skipped) {
          scores[j + 1] = paired;
          starts[j + 1] = diagonalStart;
        } else if (skipped > above) {
          scores[j + 1] = skipped;
          starts[j + 1] = starts[j];
        }
        diagonal = above;
        diagonalStart = aboveStart;
      }
    }
    const end = scores.reduce((best, score, at) => (score > scores[best] ? at : best), 0);
    return [starts[end], end];
  }

  /** The best score of `rows` expected entries against each number of actual ones, walking from (i, j) by `step`. */
  private sweep(i: number, rows: number, j: number, columns: number, step: 1 | -1): Int32Array {
    const { skips } = this;
    const { opcodes } = this.actual;
    const scores = new Int32Array(columns + 1);
    for (let row = 0; row < rows; row++) {
      const at = i + row * step;
      const opcode = this.expected.opcodes[at];
      let diagonal = 0;
      let left = 0;
      for (let column = 0, other = j; column < columns; column++, other += step) {
        const above = scores[column + 1];
        if (above > left) left = above;
        // Within a fixed stretch, pairing an entry earns what skipping it would have cost.
        if (opcodes[other] === opcode) left = Math.max(left, diagonal + this.gain(at, other) + skips[other]);
        scores[column + 1] = left;
        diagonal = above;
      }
    }
    return scores;
  }

  pair(top: number, bottom: number, left: number, right: number): void {
    let [i0, i1, j0, j1] = [top, bottom, left, right];
    while (i0 < i1 && j0 < j1 && this.same(i0, j0)) this.partners[i0++] = j0++;
    while (i0 < i1 && j0 < j1 && this.same(i1 - 1, j1 - 1)) this.partners[--i1] = --j1;
    if (i0 === i1 || j0 === j1) return;
    const columns = j1 - j0;
    if (i1 - i0 === 1) {
      const scores = this.sweep(i0, 1, j0, columns, 1);
      if (scores[columns] > 0) this.partners[i0] = j0 + scores.indexOf(scores[columns]) - 1;
      return;
    }
    const middle = (i0 + i1) >> 1;
    const forward = this.sweep(i0, middle - i0, j0, columns, 1);
    const backward = this.sweep(i1 - 1, i1 - middle, j1 - 1, columns, -1);
    const total = (cut: number): number => forward[cut] + backward[columns - cut];
    const cut = forward.reduce((best, _, at) => (total(at) > total(best) ? at : best), 0);
    this.pair(i0, middle, j0, j0 + cut);
    this.pair(middle, i1, j0 + cut, j1);
  }
}

/**
 * For each expected entry, the index of the actual one that stands for it, or -1. Partners share an opcode and keep
 * their order. Unless `whole`, what comes before and after the best stretch costs nothing.
 */
export function align(expected: readonly Entry[], actual: readonly Entry[], whole: boolean): Int32Array {
  const aligner = new Aligner(expected, actual);
  const [start, end] = whole ? [0, actual.length] : aligner.locate();
  aligner.pair(0, expected.length, start, end);
  return aligner.partners;
}
