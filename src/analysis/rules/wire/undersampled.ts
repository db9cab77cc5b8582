import { counted, grouped } from '../../../common/text.js';
import { formatFrequency } from '../../../common/units.js';
import { upsets } from './evidence/readings.js';
import type { WireRule, Wires } from './wire-rule.js';

/** Fewer irregular counts than this can be a power-up glitch or a resent byte. */
const FEWEST = 4;
/** Clocks. Where only the pixels are sent fast, one burst this long may be all the evidence there is. */
const LONG_BURST = 128;

interface Irregularity {
  time: number;
  evidence: string;
}

function lostClocks({ context, meter, era }: Wires): Irregularity | undefined {
  if (!meter) return undefined;
  const { bursts, irregular, irregularClocks, firstIrregular } = meter.writes.barelySampled;
  // A fault of CS or D/C leaves the bursts of the clock whole, and a stray edge spoils one among many.
  if (irregular === 0 || irregular * 5 < bursts) return undefined;
  const mishaps = era.count('dropped', 'slip', 'glitch', 'dc-in-word', 'dc-in-pause');
  const isLongWrite = mishaps > 0 && irregular * 2 > bursts && irregularClocks >= LONG_BURST;
  if (irregular < FEWEST && mishaps < FEWEST && !isLongWrite) return undefined;
  return {
    time: firstIrregular / context.excerpt.ticksPerSecond,
    evidence: `${grouped(irregular)} of ${counted(bursts, 'such burst')} of the clock had no whole number of bytes`,
  };
}

/** A parallel bus has no bits to count, so lost strobes show as commands that lack parameters. */
function lostStrobes({ context, meter, era }: Wires): Irregularity | undefined {
  if (!meter) return undefined;
  const { high, low } = meter.shortest;
  const briefest = low.ticks < high.ticks ? low : high;
  const { ticksPerSecond } = context.excerpt;
  const wrong = era.shapes.short + era.shapes.surplus + era.shapes.unfilled;
  const isRagged = era.shapes.short > 0 && wrong >= FEWEST && wrong * 5 >= era.commands && era.lengthsVary;
  if (!isRagged || briefest.ticks > 1.5 * context.resolution * ticksPerSecond) return undefined;
  return {
    time: briefest.at / ticksPerSecond,
    evidence: `${grouped(wrong)} of ${counted(era.commands, 'command')} have the wrong length`,
  };
}

export const undersampled: WireRule = {
  id: 'undersampled',
  description: 'The analyzer sampled too slowly to see every clock',
  judge(wires) {
    const { context, bus, era, repair, readings } = wires;
    if (context.timing !== 'sampled') return undefined;
    const isSound =
      era.commands > 0 && era.malformed + era.shapes.unfilled === 0 && era.count('dropped') < era.commands;
    const irregularity = isSound ? undefined : (bus.serial ? lostClocks : lostStrobes)(wires);
    if (!irregularity) return undefined;
    // No other reading brings lost clocks back.
    if (repair && upsets(readings.trial(repair)) < FEWEST && readings.trial(repair).evidence.nonsense === 0)
      return undefined;
    const clock = bus.serial ? 'clock' : 'write strobe';
    return {
      severity: 'error',
      time: irregularity.time,
      rootCause: true,
      message: `At a sample rate of ${formatFrequency(1 / context.resolution)} the ${clock} is high or low for only one or two samples, and ${irregularity.evidence}. The analyzer missed edges, so nothing decoded here can be trusted; the display may well be working. Capture again at four times the bus clock or more, or slow the bus down.`,
    };
  },
};
