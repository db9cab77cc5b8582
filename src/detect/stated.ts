import type { Excerpt } from '../analysis/setup.js';
import { BUS_NAMES, type Bus, parseBus } from '../bus/buses.js';
import { type Pins, pinEntries, type Role, requiredRoles } from '../bus/pins.js';
import {
  type Brief,
  channelsOf,
  dataLinesOf,
  dataPins,
  hasDcLine,
  isMapped,
  isSettled,
  lacksDc,
  openKinds,
} from './brief.js';
import { Contest, type Guess, isClean, stylesOn } from './contest.js';
import { maskOfChannels, movement, opening } from './excerpts.js';
import type { CommandPart, Found, RgbPart } from './found.js';
import { namedDataLines, namedPins } from './names.js';

// What flags and channel names state, checked with a trial or two but without a search.

/** Level changes in which an init and a first window usually lie. */
const OPENING = 24_000;

const SIDE_ROLES: readonly Role[] = ['cs', 'rst', 'te', 'bl'];
const RGB_ROLES: readonly Role[] = ['pclk', 'vsync', 'hsync', 'de'];

function commandRoles(bus: Bus): Role[] {
  const family = bus.command?.family;
  const own: Role[] = bus.command?.serial ? ['miso'] : [family === '6800' ? 'rw' : 'rd'];
  if (family === 'spi3') own.push('mosi2');
  return [...requiredRoles(bus), ...SIDE_ROLES, ...own, 'vsync', ...(hasDcLine(bus) ? (['dc'] as const) : [])];
}

function only(pins: Pins, roles: readonly Role[]): Pins {
  return Object.fromEntries(pinEntries(pins).filter(([role]) => roles.includes(role)));
}

/** The user's map, with what it leaves open filled in from the names of the channels that were read. */
export function statedPins(brief: Brief, { selection }: Excerpt): Pins {
  const { names, map, given } = brief;
  const named = namedPins(names);
  const taken = channelsOf(map.pins);
  const lines = namedDataLines(names, given.bus?.rgb?.width)?.filter((position) => !taken.includes(position));
  if (lines && dataLinesOf(map.pins).length === 0) Object.assign(named, dataPins(lines));
  const free = pinEntries(named).filter(
    ([role, position]) => !isSettled(brief, role) && !taken.includes(position) && selection.includes(position),
  );
  return { ...Object.fromEntries(free), ...map.pins };
}

function commandBuses(brief: Brief, pins: Pins): string[] {
  const { bus } = brief.given;
  if (bus) return bus.command ? [bus.command.name] : [];
  const { serial, parallel } = openKinds(brief);
  const width = dataLinesOf(pins).length;
  const families = [...(parallel ? ['8080', '6800'] : []), ...(parallel && width % 9 === 0 ? ['8080ii'] : [])];
  const withoutDc = brief.map.pins.dc === undefined ? ['spi3', 'spi-start-byte'] : [];
  const serials = pins.dc === undefined ? [...withoutDc, 'spi4'] : ['spi4', ...withoutDc];
  return [...families.map((family) => `${family}-${width}`), ...(serial ? serials : [])];
}

/** The command buses that these pins are enough for, likeliest first. */
export function statedGuesses(brief: Brief, pins: Pins): Guess[] {
  return commandBuses(brief, pins)
    .filter((name) => BUS_NAMES.includes(name))
    .map(parseBus)
    .filter((bus) => requiredRoles(bus).every((role) => pins[role] !== undefined))
    .flatMap((bus) => stylesOn(bus).map((chip) => ({ bus, chip, pins: only(pins, commandRoles(bus)) })));
}

/** The RGB bus that these pins are enough for. A clock is its pixel clock if no serial bus claims it. */
export function statedRgb(brief: Brief, stated: Pins, excerpt: Excerpt): RgbPart | undefined {
  const pclk = stated.pclk ?? (stated.mosi === undefined && !isSettled(brief, 'clk') ? stated.clk : undefined);
  const lines = dataLinesOf(stated);
  const width = brief.given.bus?.rgb?.width ?? lines.length;
  if (!openKinds(brief).rgb || pclk === undefined || lines.length < width || !BUS_NAMES.includes(`rgb${width}`))
    return undefined;
  const pins = { ...only(stated, RGB_ROLES), pclk, ...dataPins(lines.slice(0, width)) };
  return { width, pins, excerpt, doubts: [] };
}

/** A command bus taken on the word of flags or names, whatever it yields. */
export function takenAsStated(contest: Contest, guesses: readonly Guess[]): CommandPart {
  const own = guesses.find(({ chip }) => chip.style === (contest.brief.given.chip?.style ?? 'dcs')) ?? guesses[0];
  const reading = contest.best ?? contest.weigh(own);
  return { reading, pins: reading.pins, excerpt: contest.excerpt, doubts: [] };
}

/** Tries the opening first, since that nearly always settles it. */
function tryStated(excerpt: Excerpt, brief: Brief, guesses: readonly Guess[]): Contest {
  const start = new Contest(opening(excerpt, OPENING), brief);
  for (const guess of guesses) if (!start.isOver) start.enter(guess);
  if (start.isOver) return start;
  const contest = start.excerpt === excerpt ? start : new Contest(excerpt, brief);
  for (const guess of guesses) if (!contest.isOver) contest.enterWithRepairs(guess);
  return contest;
}

/** For a bus and a map that leave nothing open. */
export function asGiven(excerpt: Excerpt, brief: Brief): Found {
  const { pins } = brief.map;
  const guesses = statedGuesses(brief, pins);
  const command = guesses.length > 0 ? takenAsStated(tryStated(excerpt, brief, guesses), guesses) : undefined;
  return { command: command && { ...command, excerpt }, rgb: statedRgb(brief, pins, excerpt) };
}

/** The usual case: the map or the names account for every line that moves, and the commands make sense at once. */
export function asStated(excerpt: Excerpt, brief: Brief): Found | undefined {
  const pins = brief.given.map === undefined ? statedPins(brief, excerpt) : brief.map.pins;
  const contest = new Contest(opening(excerpt, OPENING), brief);
  for (const guess of statedGuesses(brief, pins)) if (!contest.isOver && !lacksDc(guess)) contest.enter(guess);
  const reading = contest.best;
  if (!reading || !isClean(reading) || reading.pins.vsync !== undefined || brief.given.bus?.rgb) return undefined;
  if (pins.pclk !== undefined) return undefined;
  const used = maskOfChannels(excerpt, channelsOf(reading.pins));
  const { moved } = movement(excerpt.batches, used);
  // A data line or MISO that never moves may not be wired at all.
  const mustMove = [...dataLinesOf(reading.pins), ...channelsOf(only(reading.pins, ['miso', 'mosi2', 'dc']))];
  const isIdle = (maskOfChannels(excerpt, mustMove) & ~moved) !== 0 && !isMapped(brief, reading.bus);
  if (moved & ~used || isIdle) return undefined;
  return { command: { reading, pins: reading.pins, excerpt, doubts: [] } };
}
