import { stringBytes } from '../c/expression.js';
import { type Cell, literal } from '../recorder.js';
import type { Table, Unresolved } from '../sequence.js';
import { Budget, errorAt, type Source } from '../source.js';
import { readCircuitPythonBytes } from './counted-list.js';

interface Token {
  text: string;
  line: number;
}

const LEXEME =
  /#.*|"""[\s\S]*?(?:"""|$)|'''[\s\S]*?(?:'''|$)|[bB]?(["'])(?:(?!\1)[^\\\n]|\\.){0,20000}\1?|\w+|\+=|\n|[^\s\\]/g;

const CHANGED = 'code adds to the sequence or changes it here, and that is left out';

/** Python without byte strings counts too: read as C, its branches and comments would pass for commands. */
export function isPython(text: string): boolean {
  if (/^[^\S\n]*#(?:include|define)\b/m.test(text)) return false;
  return /(?<![\w"'])b["'][^\n"']{0,8}\\x[\da-f]{2}|^[ \t]{0,40}def \w+\(/im.test(text);
}

function tokensOf(source: Source): Token[] {
  const budget = new Budget(source);
  const tokens: Token[] = [];
  let line = 1;
  for (const [text] of source.text.matchAll(LEXEME)) {
    budget.read(isBytes({ text, line }) ? text.length >> 2 : 1, line);
    if (text !== '\n' && !text.startsWith('#')) tokens.push({ text, line });
    line += text.split('\n').length - 1;
  }
  return tokens;
}

function isBytes(token: Token | undefined): boolean {
  return /^b["']/i.test(token?.text ?? '');
}

/** The name that the literal at `at` is assigned to, through brackets and `bytearray(`. */
function targetOf(tokens: readonly Token[], at: number): string | undefined {
  let before = at - 1;
  while (before > at - 6 && /^(?:\(|bytes|bytearray)$/.test(tokens[before]?.text ?? '')) before--;
  if (before < 0) return 'init';
  if (tokens[before].text !== '=') return undefined;
  return tokens[before - (tokens[before - 2]?.text === ':' && /^byte/.test(tokens[before - 1].text) ? 3 : 1)]?.text;
}

/** Places where code adds to a sequence or changes it. */
function changes(tokens: readonly Token[], names: ReadonlySet<string>): Unresolved[] {
  return tokens.flatMap(({ text, line }, at) => {
    if (!names.has(text) && !/^\w*init_?seq\w*$/i.test(text)) return [];
    const rest = tokens
      .slice(at + 1, at + 12)
      .filter((token) => token.line === line)
      .map((token) => token.text)
      .join(' ');
    return /^(?:\+|\. (?:append|extend|insert)|\[.*\] [|&^]? ?=)/.test(rest) ? [{ line, message: CHANGED }] : [];
  });
}

/** CircuitPython's displayio byte strings. */
export function readPython(source: Source): Table[] {
  const tokens = tokensOf(source);
  const tables: Table[] = [];
  const strays: Unresolved[] = [];
  for (let at = 0; at < tokens.length; at++) {
    if (!isBytes(tokens[at])) continue;
    const { line } = tokens[at];
    const name = targetOf(tokens, at);
    const cells: Cell[] = [];
    for (; isBytes(tokens[at]); at += tokens[at + 1]?.text === '+' && isBytes(tokens[at + 2]) ? 2 : 1) {
      const { text, line } = tokens[at];
      if (text.length < 3 || text.at(-1) !== text[1])
        throw errorAt(source, line, 'this string is never closed. Is the file complete?');
      for (const byte of stringBytes(text.slice(2, -1))) cells.push(literal(byte, line));
    }
    const after = tokens[tokens[at]?.text === ')' ? at + 1 : at];
    if (name === undefined) strays.push({ line, message: CHANGED });
    else if (/^[+%*.]$/.test(after?.text ?? '')) strays.push({ line: after.line, message: CHANGED });
    if (name === undefined || cells.length === 0) continue;
    tables.push({
      ...readCircuitPythonBytes({ name, line, chip: source.chip }, cells),
      secondary: !/init|start/i.test(name),
    });
  }
  const opened = tokens.filter(({ text }) => text === '(').length - tokens.filter(({ text }) => text === ')').length;
  if (opened > 0) throw errorAt(source, tokens[tokens.length - 1].line, 'a "(" is never closed. Is the file complete?');
  const all = [...strays, ...changes(tokens, new Set(tables.map(({ name }) => name)))];
  const unresolved = [...new Map(all.map((problem) => [problem.line, problem])).values()].slice(0, 100);
  return tables.map((table) => ({ ...table, unresolved: [...table.unresolved, ...unresolved] }));
}
