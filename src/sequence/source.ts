import { InputError } from '../common/errors.js';
import { grouped } from '../common/text.js';
import type { Chip } from '../controller/chip.js';

/** Far above any real init, and low enough to refuse anything else quickly. docs/init-sequences.md lists them. */
export const LIMITS = {
  fileBytes: 8 * 1024 * 1024,
  commands: 50_000,
  /** Of one source, once macros, loops and calls are expanded. */
  tokens: 2_000_000,
  nesting: 100,
  delayMs: 3_600_000,
} as const;

/** A text that holds init sequences, and the chip whose command names it may use. */
export interface Source {
  name: string;
  text: string;
  chip: Chip | undefined;
  /** `NAME` or `NAME=VALUE`, as a C compiler's -D. */
  defines?: readonly string[];
}

export function errorAt(source: Pick<Source, 'name'>, line: number, message: string): InputError {
  return new InputError(`${source.name}, line ${line}: ${message}`);
}

/** Stops macros, loops and calls that multiply a small file into a vast one. */
export class Budget {
  private left: number = LIMITS.tokens;

  constructor(private readonly source: Source) {}

  spend(tokens: number, line: number): void {
    this.left -= tokens;
    if (this.left >= 0) return;
    throw errorAt(
      this.source,
      line,
      `it expands to more than ${grouped(LIMITS.tokens)} tokens. Copy the init sequence into a file of its own.`,
    );
  }
}

export function checkNesting(source: Source, depth: number, line: number): void {
  if (depth <= LIMITS.nesting) return;
  throw errorAt(
    source,
    line,
    `it nests more than ${LIMITS.nesting} deep. Copy the init sequence into a file of its own.`,
  );
}
