import { Recorder } from '../recorder.js';
import type { CommandStep, Step } from '../sequence.js';

/** A recorder for one way through a branch. Its first step is a copy of the open command, if there is one. */
export function forkRecorder({ chip, open }: Recorder): Recorder {
  const fork = new Recorder(chip);
  if (typeof open === 'object') fork.add({ ...open, params: [] });
  else fork.open = open;
  return fork;
}

function shapeOf(steps: readonly Step[]): string {
  return steps.map((step) => (step.kind === 'command' ? `${step.opcode}:${step.params.length} ` : '')).join('');
}

/**
 * Keeps what all ways through a branch agree on, with any value accepted where only values differ. Waits and resets
 * alone are not worth a report: a wait is a minimum, and the way without it is as legitimate.
 */
export function mergeForks(recorder: Recorder, forks: readonly Recorder[], line: number, what: string): void {
  for (const fork of forks) {
    for (const problem of fork.unresolved) recorder.report(problem);
    for (const assumption of fork.assumptions) recorder.assumptions.add(assumption);
  }
  const [first, ...others] = forks;
  const shape = shapeOf(first.steps);
  if (others.some(({ steps }) => shapeOf(steps) !== shape)) {
    recorder.report({ line, message: `${what} is decided at run time, so what it sends is left out` });
    return;
  }
  const rivals = others.map(({ steps }) => steps.filter((step) => step.kind === 'command'));
  const merge = (step: CommandStep, index: number): CommandStep => {
    const differs = (at: number): boolean => rivals.some((rival) => rival[index].params[at] !== step.params[at]);
    if (step.params.some((_, at) => differs(at))) {
      recorder.report({
        line,
        message: `${what} is decided at run time, so any value is accepted`,
        opcode: step.opcode,
      });
    }
    return { ...step, params: step.params.map((value, at) => (differs(at) ? null : value)) };
  };
  const timingOf = ({ steps }: Recorder): string =>
    steps.map((step) => (step.kind === 'delay' ? step.ms : step.kind)).join();
  const sameTiming = others.every((other) => timingOf(other) === timingOf(first));
  const { open } = recorder;
  let index = 0;
  for (const step of first.steps) {
    if (step.kind !== 'command') {
      if (sameTiming) recorder.add(step);
    } else if (index === 0 && typeof open === 'object') {
      for (const value of merge(step, index++).params) open.params.push(value);
    } else recorder.add(merge(step, index++));
  }
}
