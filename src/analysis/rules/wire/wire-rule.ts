import type { CommandBus } from '../../../bus/buses.js';
import type { TimingMeter } from '../../../bus/timing-meter.js';
import { commandLabel } from '../../../controller/describe.js';
import type { CommandRecord } from '../../../controller/records.js';
import type { Report } from '../../findings.js';
import type { RuleContext } from '../../rule.js';
import type { Readings, Repair } from './evidence/readings.js';
import type { Era, Sighting, Tally } from './evidence/traffic.js';

/** What is known of a command bus once the capture has ended. */
export interface Wires {
  context: RuleContext;
  bus: CommandBus;
  era: Era;
  readings: Readings;
  /** Absent where the capture has no real edge times. */
  meter: TimingMeter | undefined;
  /** The one other reading that makes display traffic of a capture that, as the chip reads it, is not. */
  repair: Repair | undefined;
}

/** A rule that weighs the evidence on a command bus when the capture has ended. */
export interface WireRule {
  id: string;
  description: string;
  judge(wires: Wires): Omit<Report, 'rule'> | undefined;
}

/** Whether a fault, once it began, hit so much of the traffic that the decode as a whole is its work. */
export function isPervasive({ count, first }: Tally, era: Era): boolean {
  return count >= 3 && count * 2 >= era.commands - first.commandsBefore;
}

export function commandName(record: CommandRecord): string {
  return record.spec?.name ? commandLabel(record) : `command ${commandLabel(record)}`;
}

/** Where a sighting puts its finding. */
export function placeOf({ time, record }: Sighting): Pick<Report, 'time' | 'command'> {
  return record ? { time, command: record.index } : { time };
}

export function during({ record }: Sighting): string {
  return record ? ` after ${commandName(record)}` : '';
}
