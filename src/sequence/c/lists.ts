import { isOperationList, readOperationList } from '../forms/arduino-gfx.js';
import { readCountedList } from '../forms/counted-list.js';
import { readEspIdfRows } from '../forms/esp-idf.js';
import { readFbtftArray } from '../forms/fbtft.js';
import type { Table } from '../sequence.js';
import type { Source } from '../source.js';
import { cellOf } from './expression.js';
import type { ListDeclaration } from './scope.js';
import { doubtsOf, flatten, isGroup, split } from './tokens.js';

function readForm({ chip }: Source, { name, list, lookup }: ListDeclaration): Table | undefined {
  const parts = split(list.nodes);
  const head = { name, line: list.line, chip };
  if (parts.length === 0) return undefined;
  if (isGroup(parts[0][0], '{')) return readEspIdfRows(head, parts, lookup);
  const cells = parts.map((part) => cellOf(part, lookup, list.line));
  if (isOperationList(cells)) return readOperationList(head, cells);
  if (cells[0].value === -1 || cells[0].value === -2) return readFbtftArray(head, cells);
  const hasDelayFlag = flatten(list.nodes).some(({ text, macro }) => /DELAY/.test(macro ?? text));
  return readCountedList(head, cells, hasDelayFlag || /init|cmds|commands|cmd\d|sequence|^list\d/i.test(name));
}

/** A braced list as a table, unless it is something else, such as a font. */
export function readList(source: Source, declaration: ListDeclaration): Table | undefined {
  const table = readForm(source, declaration);
  return table && { ...table, unresolved: [...table.unresolved, ...doubtsOf(declaration.list.nodes)] };
}
