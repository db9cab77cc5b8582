import { type Command, Option } from 'commander';
import { CAPTURE_FLAGS, flagName } from '../jobs/capture-options.js';

/** Adds the flags that describe a capture. Commander hands them back under the keys of `CaptureOptions`. */
export function addCaptureOptions(command: Command): Command {
  for (const [key, { value, help, repair }] of Object.entries(CAPTURE_FLAGS)) {
    const option = new Option(`--${flagName(key)}${value ? ` <${value}>` : ''}`, help);
    command.addOption(
      option.helpGroup(repair ? 'Reading a faulty capture as it was meant:' : 'Describing a capture (optional):'),
    );
  }
  return command;
}

export function addExamples(command: Command, ...examples: string[]): Command {
  return command.addHelpText('after', `\nExamples:\n${examples.map((example) => `  ${example}`).join('\n')}`);
}
