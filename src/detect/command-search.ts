import type { Excerpt } from '../analysis/setup.js';
import { CONVINCING, type Trial } from '../analysis/trial.js';
import type { Pins } from '../bus/pins.js';
import { type Brief, channelsOf, dataLinesOf, isMapped, isSettled, lacksDc, openKinds } from './brief.js';
import { type Candidate, CORE_ROLES, Contest, type Guess, isClean, isPlausible, repairsFor } from './contest.js';
import { maskOfChannels, movement, opening, sizeOf } from './excerpts.js';
import type { CommandPart } from './found.js';
import { gapsIn, mayLackLowestLine, parallelGuesses, pixelLines, widenings } from './parallel-guesses.js';
import { findReset } from './reset-line.js';
import { ranked, Scene } from './scene.js';
import { serialGuesses } from './serial-guesses.js';
import { findMiso, findReadLine, findSecondLane, findSelect } from './side-lines.js';
import { statedGuesses, statedPins } from './stated.js';

/** A reading that says something else, and comes within this of the best, leaves the matter in doubt. */
const MARGIN = 4;
/** Level changes on which every guess is tried first: about 400 bytes of SPI. */
const GLANCE = 8000;
/** Level changes that hold a short init, or a window. */
const PEEK = 1500;
const CARRIED_OVER = 3;
const CLOCKS_REPAIRED = 3;

/** One list for each line that may be the clock. */
function* guessesByClock(scene: Scene, breadth: number, serialOnly: boolean): Generator<Guess[]> {
  const { serial, parallel } = openKinds(scene.brief);
  const isWide = scene.lines.filter(({ edges }) => edges > 0).length >= 6 && scene.lines.length >= 9;
  for (const clock of scene.clocks())
    yield [
      ...(serial ? serialGuesses(scene, clock, breadth) : []),
      ...(parallel && isWide && !serialOnly ? parallelGuesses(scene, clock, breadth) : []),
    ];
}

function stated(scene: Scene, serialOnly: boolean): Guess[] {
  const guesses = statedGuesses(scene.brief, statedPins(scene.brief, scene.excerpt));
  const essential = /^(?:cs|clk|mosi|dc|wr|e|d\d+)$/;
  return guesses
    .filter(({ bus }) => bus.command?.serial || !serialOnly)
    .map((guess) => {
      const kept = Object.entries(guess.pins).filter(([role]) => essential.test(role) || role in scene.brief.map.pins);
      return { ...guess, pins: Object.fromEntries(kept) };
    });
}

/** Readings of a healthy bus, a clock at a time. */
function enterPlain(scene: Scene, breadth: number, serialOnly: boolean): void {
  for (const guess of stated(scene, serialOnly)) if (!lacksDc(guess)) scene.enter(guess);
  if (scene.isOver) return;
  for (const guesses of guessesByClock(scene, breadth, serialOnly)) {
    for (const guess of guesses) if (!lacksDc(guess) && !scene.isSpent) scene.enter(guess);
    if (scene.isOver) return;
  }
}

/** Readings of a faulty bus. Doing without D/C is the last resort, since it would hide an inverted one. */
function enterRepaired(scene: Scene, serialOnly: boolean): void {
  const guesses = [stated(scene, serialOnly), ...[...guessesByClock(scene, 3, serialOnly)].slice(0, CLOCKS_REPAIRED)];
  for (const group of guesses) {
    for (const guess of group) {
      if (lacksDc(guess)) continue;
      for (const repair of repairsFor(guess, scene.brief)) if (!scene.isSpent) scene.enter({ ...guess, repair });
    }
    if (scene.isOver) return;
  }
  for (const guess of guesses.flat())
    if (lacksDc(guess) && guess.chip.style === 'dcs' && !scene.isSpent) scene.enter(guess);
}

/** The usual long capture: its first commands give a serial bus that holds good, and no other line moves after them. */
export function atFirstSight(excerpt: Excerpt, brief: Brief): CommandPart | undefined {
  if (sizeOf(excerpt.batches) <= GLANCE) return undefined;
  const start = new Scene(opening(excerpt, PEEK), brief);
  const [guesses = []] = guessesByClock(start, 2, true);
  for (const guess of guesses) if (!lacksDc(guess)) start.enter(guess);
  if (!start.best || !isClean(start.best)) return undefined;
  const part = completed(start, start.best, []);
  const { clk, mosi, dc, cs } = part.reading.pins;
  const core = maskOfChannels(excerpt, channelsOf({ clk, mosi, dc, cs }));
  const { moved } = movement(excerpt.batches, core, PEEK);
  const isUnexplained =
    (moved & ~core) !== 0 ||
    start.lines.some(({ edges, position }) => edges > 0 && !channelsOf(part.pins).includes(position));
  if (isUnexplained || part.doubts.length > 0) return undefined;
  const reading = new Contest(excerpt, brief).weigh(part.reading);
  return isClean(reading) ? { ...part, reading, excerpt } : undefined;
}

/** Searches for a command bus, ever more widely. The cheap first look is a step of its own. */
export class CommandSearch {
  private readonly start: Scene;
  private whole: Scene | undefined;

  constructor(
    private readonly excerpt: Excerpt,
    private readonly brief: Brief,
    private readonly serialOnly: boolean,
  ) {
    this.start = new Scene(opening(excerpt, GLANCE), brief);
    if (this.start.excerpt === excerpt) this.whole = this.start;
  }

  get scene(): Scene {
    this.whole ??= new Scene(this.excerpt, this.brief);
    return this.whole;
  }

  glance(): Candidate | undefined {
    enterPlain(this.start, 2, this.serialOnly);
    return this.start.best;
  }

  run(withRepairs: boolean): CommandPart | undefined {
    const { start, scene, serialOnly } = this;
    if (!isClean(this.glance())) enterPlain(start, 4, serialOnly);
    if (!start.isOver && withRepairs) enterRepaired(start, serialOnly);
    for (const leader of start.ranking().slice(0, isClean(start.best) ? 1 : CARRIED_OVER)) scene.enter(leader);
    if (scene !== start && !isClean(start.best)) {
      if (!scene.isOver) enterPlain(scene, withRepairs ? 3 : 2, serialOnly);
      if (!scene.isOver && withRepairs) enterRepaired(scene, serialOnly);
    }
    return scene.best && completed(scene, scene.best, start.ranking());
  }
}

function saySame(first: Trial, second: Trial): boolean {
  const shared = first.commands.slice(0, Math.min(first.commands.length, second.commands.length) - 1);
  return shared.every(({ opcode, params }, index) => {
    const other = second.commands[index];
    return opcode === other.opcode && (params.length > 16 || params.join() === other.params.join());
  });
}

function widened(scene: Scene, found: Candidate, doubts: string[]): Candidate {
  const isWhole = dataLinesOf(found.pins).length > 8 || isMapped(scene.brief, found.bus);
  const options = isWhole
    ? [found]
    : ranked(
        widenings(scene, found).map((guess) => scene.weigh(guess)),
        ({ merit }) => merit,
      );
  const best = options[0] ?? found;
  const lines = dataLinesOf(best.pins);
  if (isMapped(scene.brief, best.bus)) return best;
  const isIdle = (position: number): boolean => scene.line(position).edges === 0;
  // With its top line idle, the bus may as well start one line lower, on an idle one.
  const mayStartLower =
    lines.length > 9 &&
    isIdle(lines[lines.length - 1]) &&
    options.some(({ pins: { d0 = lines[0] } }) => !lines.includes(d0) && isIdle(d0));
  if (lines.length < ((scene.brief.given.bus ?? best.bus).command?.width ?? 0) || pixelLines(scene, best).length >= 2)
    doubts.push('The width of the bus is unclear.');
  else if (mayStartLower || mayLackLowestLine(scene, best, options) || (gapsIn(lines) > 0 && lines.some(isIdle)))
    doubts.push('Some data lines never change, so their place among the channels is unclear.');
  return best;
}

/** Where commands make sense only without D/C, the line is stuck if it was captured at all. */
function stuckDc(scene: Scene, pins: Pins, doubts: string[]): number | undefined {
  const { names, given } = scene.brief;
  const free = scene.lines.filter(
    ({ position }) => ![...channelsOf(pins), ...channelsOf(scene.brief.map.pins)].includes(position),
  );
  const named = free.find(({ position }) => names.roles[position] === 'dc');
  if (named || given.map !== undefined) return named?.position;
  const idle = free.filter(({ edges, position }) => edges <= 1 && !names.roles[position]);
  if (idle.length !== 1 || scene.brief.capture.timing === 'words') return undefined;
  doubts.push(
    'No line behaves like D/C, so the one channel that never changes was taken for it. If D/C was not captured, give dc=none in --map.',
  );
  return idle[0].position;
}

/** Adds the rest of the pins to the best reading, and says what is in doubt. */
function completed(scene: Scene, best: Candidate, earlier: readonly Candidate[]): CommandPart {
  const { brief, excerpt } = scene;
  const doubts: string[] = [];
  if (!best.repair && !isClean(best)) scene.enterWithRepairs(best);
  const core = scene.best ?? best;
  const mapped = Object.entries(brief.map.pins).filter(([role]) => ['miso', 'mosi2', 'rd', 'rw'].includes(role));
  let reading = scene.weigh({ ...core, pins: { ...core.pins, ...Object.fromEntries(mapped) } });
  const serial = reading.bus.command?.serial;
  reading = serial ? findSecondLane(scene, reading) : findReadLine(scene, reading);
  const select = findSelect(scene, reading);
  reading = serial ? findMiso(scene, select.reading) : widened(scene, select.reading, doubts);
  if (!isPlausible(reading)) reading = core;

  const pins: Pins = { ...reading.pins, ...(select.faulty !== undefined && { cs: select.faulty }) };
  const rst = findReset(scene, reading, pins);
  if (rst !== undefined) pins.rst = rst;
  const dc = lacksDc(reading) && !isSettled(brief, 'dc') ? stuckDc(scene, pins, doubts) : undefined;
  if (dc !== undefined) pins.dc = dc;

  const rivals = (scene.ranking().length > 1 ? scene.ranking() : earlier).filter(
    ({ trial }) => !saySame(trial, core.trial),
  );
  const leader = scene.ranking().length > 1 ? core : earlier[0];
  const isClose = rivals.length > 0 && rivals[0].merit > leader.merit - MARGIN;
  if (select.otherDisplay) doubts.push('Two displays seem to share the bus, and only one is decoded.');
  else if (isClose) doubts.push('Another reading makes almost as much sense.');
  else if (reading.merit < CONVINCING && !(isMapped(brief, reading.bus) || isAsNamed(reading, brief)))
    doubts.push('Few of the commands are ones that a display would know.');
  return { reading, pins, excerpt, doubts, runnerUp: select.otherDisplay ?? rivals[0] };
}

function isAsNamed({ pins, trial }: Candidate, { names, capture }: Brief): boolean {
  const roles = CORE_ROLES.filter((role) => pins[role] !== undefined);
  const isNamed = roles.every((role) => names.roles[pins[role] ?? 0] === role);
  return isNamed && capture.timing !== 'words' && trial.evidence.nonsense === 0;
}
