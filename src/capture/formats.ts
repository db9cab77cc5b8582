import type { OpenOptions } from './capture.js';
import type { Table } from './csv/table.js';
import type { Archive } from './input/archive.js';
import type { Source } from './input/source.js';
import type { Reader } from './reader.js';

type Open<Input> = (input: Input, options: OpenOptions) => Promise<Reader>;
/** How a format is recognised, and its module, which is loaded only then. */
type Format<Clue, Input> = [
  claims: (clue: Clue) => boolean | Promise<boolean>,
  load: () => Promise<{ open: Open<Input> }>,
];

const START_BYTES = 1024;
const VCD_START = /^\s*\$(?:date|version|timescale|comment|scope|var|attrbegin|enddefinitions)\s/im;

/** Told apart by their first bytes, given as Latin-1 text. */
const STREAMS: Format<string, Source>[] = [
  [(start) => start.startsWith('<SALEAE>'), () => import('./saleae/binary-export.js')],
  [(start) => VCD_START.test(start), () => import('./vcd/vcd.js')],
];

const ARCHIVES: Format<Archive, Archive>[] = [
  [(zip) => zip.has('metadata'), () => import('./sigrok/session.js')],
  [(zip) => zip.has('meta.json'), () => import('./saleae/sal.js')],
  [(zip) => zip.has('header'), () => import('./dsview/dsl.js')],
];

const titled = (pattern: RegExp) => (table: Table) =>
  pattern.test(table.titles.join(',').slice(0, START_BYTES).replace(/[ _]/g, ''));

const TABLES: Format<Table, Table>[] = [
  [titled(/^(?=.*\bname\b)(?=.*\btype\b).*\bstarttime\b/i), () => import('./words/saleae-table.js')],
  [titled(/\bpacketid\b.*\bm(?:osi|iso)\b|^time\[s\],value$/i), () => import('./words/saleae-export.js')],
  [titled(/^id,time\[\w+\],/i), () => import('./words/dsview-export.js')],
  [async (table) => (await import('./csv/columns.js')).holdsLevels(table), () => import('./csv/levels.js')],
];

export type Opener = (options: OpenOptions) => Promise<Reader>;

async function pick<Clue, Input>(
  formats: Format<Clue, Input>[],
  clue: Clue,
  input: Input,
): Promise<Opener | undefined> {
  for (const [claims, load] of formats) {
    if (await claims(clue)) return async (options) => (await load()).open(input, options);
  }
  return undefined;
}

/** The reader for this content, if there is one. */
export async function recognise(source: Source): Promise<Opener | undefined> {
  const start = (await source.peek(START_BYTES)).toString('latin1').replace(/^\xef\xbb\xbf/, '');
  if (start.startsWith('PK\x03\x04')) {
    const archive = await (await import('./input/archive.js')).Archive.open(await source.file());
    return pick(ARCHIVES, archive, archive);
  }
  const opener = await pick(STREAMS, start, source);
  if (opener) return opener;
  const table = await (await import('./csv/table.js')).readTable(source);
  return table && pick(TABLES, table, table);
}
