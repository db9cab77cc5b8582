import { basename, dirname } from 'node:path';
import { InputError } from '../common/errors.js';
import { protectInputs, realPath } from '../common/output-file.js';

/** The flags of `decode` that say what is written where. */
export interface OutputFlags {
  json?: boolean;
  preview?: boolean;
  png?: string;
  frames?: string;
  html?: string;
  apng?: string;
  csv?: string;
  jsonl?: string;
}

export const STDOUT = '-';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const PATH_FLAGS = ['png', 'frames', 'html', 'apng', 'csv', 'jsonl'] as const;

function checkStdout(flags: OutputFlags): void {
  const piped = PATH_FLAGS.filter((flag) => flags[flag] === STDOUT);
  const unfit = piped.find((flag) => flag !== 'csv' && flag !== 'jsonl');
  if (unfit) throw new InputError(`--${unfit} cannot go to standard output. Give a path.`);
  const claims = [flags.json && '--json', ...piped.map((flag) => `--${flag} -`), flags.preview && '--preview'];
  const [first, second] = claims.filter(Boolean);
  if (second) throw new InputError(`${first} and ${second} both need standard output. Leave one out.`);
}

/** The paths that will be written. Throws an InputError if one is the capture, or two outputs would collide. */
export function checkOutputs(flags: OutputFlags, capture: string): string[] {
  checkStdout(flags);
  const folder = flags.frames && realPath(flags.frames);
  const owners = new Map<string, string>();
  const paths: string[] = [];
  for (const flag of PATH_FLAGS) {
    const path = flags[flag];
    if (path === '') throw new InputError(`--${flag}: the path is empty. Give one.`);
    if (path === undefined || path === STDOUT) continue;
    const real = realPath(path);
    const isFrame = dirname(real) === folder && /^\d{4,}\.png$/.test(basename(real));
    const other = isFrame ? 'frames' : owners.get(real);
    if (other) throw new InputError(`${path}: --${other} and --${flag} would both write it. Give each its own path.`);
    owners.set(real, flag);
    paths.push(path);
  }
  protectInputs(paths, [capture]);
  return paths;
}

/** Until the returned function is called, Ctrl-C and its like remove unfinished files before they end the process. */
export function discardOnSignal(discard: () => void): () => void {
  const unwatch = (): void => {
    for (const signal of SIGNALS) process.off(signal, interrupted);
  };
  const interrupted = (signal: NodeJS.Signals): void => {
    unwatch();
    discard();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, interrupted);
  return unwatch;
}
