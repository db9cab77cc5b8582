import { readFileSync } from 'node:fs';
import { fileError, InputError } from '../common/errors.js';
import type { Notices } from '../common/notices.js';
import type { Chip } from '../controller/chip.js';
import { readInitText } from './forms/init-text.js';
import { commandsOf, type Sequence } from './sequence.js';

export interface ReadOptions {
  /** Gives command names their opcodes. Without it, only the standard names are known. */
  chip?: Chip;
  /** Which table of the file to read, where it holds several. */
  table?: string;
  notices: Notices;
}

/** Reads an init sequence from text in any known form. `name` is the file's, for messages. */
export async function parseSequence(text: string, name: string, options: ReadOptions): Promise<Sequence> {
  const [table] = readInitText({ name, text: text.replace(/\r\n?/g, '\n'), chip: options.chip });
  if (commandsOf(table.steps).length === 0) throw new InputError(`${name}: it holds no commands.`);
  return table;
}

export async function readSequence(path: string, options: ReadOptions): Promise<Sequence> {
  try {
    return await parseSequence(new TextDecoder().decode(readFileSync(path)), path, options);
  } catch (error) {
    throw fileError('read', path, error);
  }
}
