import { existsSync } from 'node:fs';
import type { Notices } from '../../common/notices.js';
import { counted } from '../../common/text.js';
import type { Chip } from '../../controller/chip.js';
import type { CheckResult } from '../../report/verify/result.js';
import { loadSequenceFile, namedChip } from '../../sequence/read.js';
import type { Side } from '../../sequence/side.js';
import { diffSides } from '../diff.js';
import { holdsSequence, readSides } from '../sequence-input.js';
import type { Expectations } from './expectations.js';
import { missingGolden } from './golden-frames.js';

const LISTED = 20;

/** The chip that the expected init names, which `diff` too takes for the capture's. */
export async function chipNamedIn(path: string): Promise<Chip | undefined> {
  return existsSync(path) && (await holdsSequence(path)) ? namedChip(await loadSequenceFile(path)) : undefined;
}

/** Throws an InputError if the expected side cannot be read. */
export async function checkInit(
  path: string,
  actual: Side,
  chip: Chip,
  options: Expectations,
  notices: Notices,
): Promise<CheckResult> {
  if (!existsSync(path)) return { check: 'init', passed: false, message: missingGolden(path), details: [] };
  const { sides } = await readSides([path], { ...options, controller: chip.id }, notices);
  const { match, differences, unresolved } = diffSides(sides[0], actual, chip, options, notices).result;
  const problems = [...differences.map(({ message }) => message), ...unresolved];
  const details = problems.slice(0, LISTED);
  if (problems.length > LISTED) details.push(`and ${problems.length - LISTED} more, which lcdtrace diff shows`);

  const message = match
    ? `matches ${path}`
    : differences.length > 0
      ? `${counted(differences.length, 'difference')} from ${path}.`
      : `the comparison with ${path} is not settled.`;
  return { check: 'init', passed: match, message, details, differences };
}
