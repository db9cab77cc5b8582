import { sendArray } from '../c/bus-calls.js';
import { arrayOf, cellOf, type Lookup } from '../c/expression.js';
import { isGroup, type Node, split } from '../c/tokens.js';
import { faultyTable, literal, Recorder, type TableHead } from '../recorder.js';
import type { Table } from '../sequence.js';

const FORM = 'ESP-IDF table';
const OLD_FIXED_WAIT = 100;

/** The fields of a row, without designators such as `.cmd =`. */
function fieldsOf([row]: readonly Node[]): Node[][] {
  return isGroup(row, '{') ? split(row.nodes).map((field) => (field[0]?.text === '.' ? field.slice(3) : field)) : [];
}

/** Rows of {command, data, length, wait}, or the older {command, {data}, length and flags}. */
export function readEspIdfRows(head: TableHead, rows: readonly Node[][], lookup: Lookup): Table | undefined {
  const isRow = (fields: readonly Node[][]): boolean =>
    (fields.length === 3 || fields.length === 4) && arrayOf(fields[1], lookup) !== undefined;
  if (!rows.some((row) => isRow(fieldsOf(row)))) return undefined;
  const recorder = new Recorder(head.chip);
  for (const row of rows) {
    const fields = fieldsOf(row);
    const line = row[0]?.line ?? head.line;
    if (row.length !== 1 || fields.length < 3 || fields.length > 4) {
      return faultyTable(head, FORM, { line, message: 'this row is not {command, data, length, wait}' });
    }
    const [opcode, , length, wait] = fields.map((field) => cellOf(field, lookup, line));
    const data = arrayOf(fields[1], lookup) ?? { cells: [], wide: false, doubts: [] };
    if (!wait && length.value === 0xff) break;
    recorder.command(opcode);
    if (wait || length.value === undefined) {
      sendArray(recorder, data, length);
      if (wait) recorder.delay(wait);
      continue;
    }
    // The older rows hold a fixed array, so C fills what is not listed with zeros.
    for (let at = 0; at < (length.value & 0x1f); at++) recorder.param(data.cells[at] ?? literal(0, line), 'byte');
    if (length.value & 0x80) {
      recorder.delay(literal(OLD_FIXED_WAIT, line));
      recorder.assumptions.add(`Bit 7 of a length is taken as the usual wait of ${OLD_FIXED_WAIT} ms.`);
    }
  }
  return recorder.table(head.name, head.line, FORM);
}
