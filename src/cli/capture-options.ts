import { type Command, Option } from 'commander';
import { CAPTURE_FLAGS, type CaptureFlag, flagName } from '../jobs/capture-options.js';

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** Commander hands the values back under the keys of `flags`. */
export function addFlags(command: Command, flags: Readonly<Record<string, CaptureFlag>>, heading?: string): Command {
  for (const [key, { value, help, repair, list, short }] of Object.entries(flags)) {
    const option = new Option(`${short ? `-${short}, ` : ''}--${flagName(key)}${value ? ` <${value}>` : ''}`, help);
    if (list) option.argParser(collect);
    if (heading) option.helpGroup(repair ? 'Reading a faulty capture as it was meant:' : heading);
    command.addOption(option);
  }
  return command;
}

export function addCaptureOptions(command: Command): Command {
  return addFlags(command, CAPTURE_FLAGS, 'Describing a capture (optional):');
}

export function addExamples(command: Command, ...examples: string[]): Command {
  return command.addHelpText('after', `\nExamples:\n${examples.map((example) => `  ${example}`).join('\n')}`);
}
