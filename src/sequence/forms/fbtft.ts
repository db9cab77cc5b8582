import { type Cell, faultyTable, Recorder, type TableHead } from '../recorder.js';
import type { Table } from '../sequence.js';

const ARRAY = 'fbtft array';
const [COMMAND, WAIT, END] = [-1, -2, -3];

export function readFbtftArray(head: TableHead, cells: readonly Cell[]): Table | undefined {
  const recorder = new Recorder(head.chip);
  for (let at = 0; at < cells.length; at++) {
    const { value } = cells[at];
    if (value === END) return recorder.table(head.name, head.line, ARRAY);
    if (value !== COMMAND && value !== WAIT) recorder.param(cells[at], 'natural');
    else if (++at === cells.length) break;
    else if (value === COMMAND) recorder.command(cells[at]);
    else recorder.delay(cells[at]);
  }
  const fault = { line: cells[cells.length - 1].line, message: 'the list does not end with -3. Is it complete?' };
  return /init|seq/i.test(head.name) ? faultyTable(head, ARRAY, fault) : undefined;
}

/** The cells of a device tree's `init` property. */
export function readFbtftCells(head: TableHead, cells: readonly Cell[]): Table {
  const recorder = new Recorder(head.chip);
  for (const cell of cells) {
    const flags = cell.value ?? 0;
    if (flags & (1 << 24)) recorder.command({ ...cell, value: flags & 0xffff });
    else if (flags & (1 << 25)) recorder.delay({ ...cell, value: flags & 0xffff });
    else recorder.param(cell, 'natural');
  }
  return recorder.table(head.name, head.line, 'fbtft property');
}
