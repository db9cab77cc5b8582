import { Command, CommanderError } from 'commander';
import { InputError } from '../common/errors.js';
import { printable } from '../common/text.js';
import { addExamples } from './capture-options.js';
import { addControllers } from './controllers.js';
import { addDecode } from './decode.js';
import { addDiff } from './diff.js';
import { addExtract } from './extract.js';
import { addInfo } from './info.js';
import { print } from './stdout.js';
import { addSynth } from './synth.js';

/** Filled in by the build. */
declare const PACKAGE_VERSION: string;

const COMMANDS = [addDecode, addInfo, addExtract, addDiff, addSynth, addControllers];

function report(error: unknown): void {
  const text = error instanceof Error ? error.message : String(error);
  const message =
    error instanceof InputError
      ? text
      : `internal error: ${text}. Please report it; LCDTRACE_DEBUG=1 shows where it arose.`;
  process.stderr.write(`lcdtrace: ${message.split('\n').map(printable).join('\n')}\n`);
  if (process.env.LCDTRACE_DEBUG && error instanceof Error) process.stderr.write(`${error.stack}\n`);
}

const program = new Command('lcdtrace')
  .description('Decode logic analyzer captures of small TFT displays.')
  .version(PACKAGE_VERSION)
  .configureOutput({ writeOut: print })
  .exitOverride();
for (const add of COMMANDS) add(program);
addExamples(program, 'lcdtrace decode boot.sal --png screen.png', 'lcdtrace diff driver.c boot.sal');

program.parseAsync().catch((error: unknown) => {
  // Commander has already printed its own message.
  if (!(error instanceof CommanderError)) report(error);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
});
