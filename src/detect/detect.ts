import type { Excerpt, Setup } from '../analysis/setup.js';
import { type Bus, parseBus } from '../bus/buses.js';
import type { Reading } from '../bus/decoder.js';
import { parsePinMap } from '../bus/pin-map.js';
import { bitsOf, pinEntries, requiredRoles } from '../bus/pins.js';
import { surveyRgb } from '../bus/rgb-survey.js';
import type { Batch, Capture } from '../capture/capture.js';
import { InputError } from '../common/errors.js';
import type { Notices } from '../common/notices.js';
import type { Chip } from '../controller/chip.js';
import { findChip } from '../controller/chips/index.js';
import { namedDataLines, namedPins, readNames } from './names.js';

/** What the user said. It always wins. */
export interface Given {
  bus?: Bus;
  chip?: Chip;
  map?: string;
  reading: Reading;
}

export interface Detection {
  setup: Setup;
  /** What was assumed, as flags that can be pasted. Empty if the user gave everything. */
  assumed: string;
  /** False if the evidence leaves the bus or the pins in doubt. */
  sure: boolean;
  excerpt: Excerpt;
  /** The whole capture from its start, with the excerpt's selection. Read it once. */
  batches: AsyncIterable<Batch>;
}

const EXCERPT_CHANGES = 500_000;

/** Throws an InputError if nothing looks like a display bus. */
export async function detect(capture: Capture, given: Given, _notices: Notices): Promise<Detection> {
  const names = readNames(capture.channels);
  const pins = given.map ? parsePinMap(given.map, capture, given.bus?.rgb?.width).pins : namedPins(names);
  if (!given.map && pins.mosi === undefined)
    for (const [line, position] of (namedDataLines(names) ?? []).entries()) pins[`d${line}`] = position;
  const width = pinEntries(pins).filter(([role]) => /^d\d/.test(role)).length;
  const serial = pins.dc === undefined ? 'spi3' : 'spi4';
  const strobed = pins.wr === undefined ? pins.e !== undefined && `6800-${width}` : `8080-${width}`;
  const bus = given.bus ?? parseBus(strobed || (pins.pclk === undefined ? serial : `rgb${width}`));
  const missing = requiredRoles(bus).filter((role) => pins[role] === undefined);
  if (missing.length > 0) throw new InputError(`${capture.name}: --map lacks ${missing.join(', ')}.`);
  const selection = pinEntries(pins).map(([, channel]) => channel);
  const source = capture.read(selection)[Symbol.asyncIterator]();
  const kept: Batch[] = [];
  let complete = false;
  for (let changes = 0; changes < EXCERPT_CHANGES && !complete; ) {
    const { done, value } = await source.next();
    complete = done === true;
    if (done) break;
    kept.push({ ...value, levels: value.levels.slice(0, value.count), times: value.times.slice(0, value.count) });
    changes += value.count;
  }
  async function* batches(): AsyncIterable<Batch> {
    yield* kept;
    if (!complete) yield* { [Symbol.asyncIterator]: () => source };
  }
  const measuredRgb = bus.rgb && surveyRgb(kept, bitsOf(pins, selection));
  return {
    setup: { bus, chip: given.chip ?? findChip('generic'), pins, reading: given.reading, measuredRgb },
    assumed: '',
    sure: true,
    excerpt: { selection, batches: kept, ticksPerSecond: capture.ticksPerSecond, complete },
    batches: batches(),
  };
}
