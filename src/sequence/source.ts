import { InputError } from '../common/errors.js';
import type { Chip } from '../controller/chip.js';

/** Far above any real init, and low enough to refuse anything else quickly. docs/init-sequences.md lists them. */
export const LIMITS = {
  fileBytes: 8 * 1024 * 1024,
  commands: 50_000,
  /** Of one source, once macros, loops and calls are expanded. */
  tokens: 3_000_000,
  nesting: 100,
  delayMs: 3_600_000,
} as const;

/** A text that holds init sequences, and the chip whose command names it may use. */
export interface Source {
  name: string;
  text: string;
  chip: Chip | undefined;
}

export function errorAt(source: Pick<Source, 'name'>, line: number, message: string): InputError {
  return new InputError(`${source.name}, line ${line}: ${message}`);
}
