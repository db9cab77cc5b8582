import type { Command } from 'commander';
import { EXPECTATION_FLAGS } from '../jobs/verify/flags.js';
import type { VerifyOptions } from '../jobs/verify/verify.js';
import type { CaptureResult } from '../report/verify/result.js';
import { addCaptureOptions, addExamples, addFlags } from './capture-options.js';
import { isTerminal, print, printJson } from './stdout.js';

async function verify(paths: string[], flags: VerifyOptions & { json?: boolean; schema?: boolean }): Promise<void> {
  if (flags.schema) {
    printJson((await import('../jobs/verify/manifest-schema.js')).manifestJsonSchema());
    return;
  }
  const { verify } = await import('../jobs/verify/verify.js');
  const { captureText, tallyText } = await import('../report/verify/text.js');
  const { annotations } = await import('../report/verify/github.js');
  const palette = await (await import('../report/palette.js')).paletteFor(isTerminal(1));
  const onResult = (result: CaptureResult): void => {
    const annotated = process.env.GITHUB_ACTIONS === 'true' ? annotations(result) : '';
    // The runner reads both streams, and JSON needs standard output to itself.
    if (!flags.json) print(captureText(result, palette) + annotated);
    else if (annotated) process.stderr.write(annotated);
  };
  const result = await verify(paths, { ...flags, onResult });
  if (flags.json) printJson(result);
  else print(tallyText(result, palette));
  if (!result.passed) process.exitCode = result.counts.error > 0 ? 2 : 1;
}

export function addVerify(program: Command): void {
  const command = program
    .command('verify')
    .description('check many captures against their inits, golden frames and findings')
    .argument('[paths...]', 'a manifest (.yaml, .yml or .json; - for standard input), or captures and globs')
    .option('--json', 'print JSON')
    .option('--junit <file>', 'write JUnit XML')
    .option('--html <file>', 'write an index of the results, with the pictures side by side')
    .option('--out <folder>', 'where the pictures of wrong frames go (default: lcdtrace-failures)')
    .option('--update', 'write the golden PNGs and .init files that are missing or do not match')
    .option('--jobs <count>', 'threads (default: the cores, up to 8)')
    .option('--shard <I/N>', 'check only the Ith of N shares of the captures')
    .option('--schema', "print the manifest's JSON Schema")
    .action(verify);
  addExamples(
    addCaptureOptions(addFlags(command, EXPECTATION_FLAGS, 'What to expect (these win over a manifest):')),
    'lcdtrace verify lcdtrace.yaml --junit results.xml',
    "lcdtrace verify captures/*.sr --init boot.init --frame 'expected/{name}.png' --update",
  );
}
