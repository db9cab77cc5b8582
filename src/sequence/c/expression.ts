import type { Cell } from '../recorder.js';
import type { Unresolved } from '../sequence.js';
import { LIMITS } from '../source.js';
import { isGroup, type Node, spell, split } from './tokens.js';

export interface ArrayValue {
  cells: Cell[];
  /** Declared with 16-bit elements. */
  wide: boolean;
  doubts: Unresolved[];
}

/** Undefined is a value that is only known at run time. */
export type Value = number | ArrayValue | undefined;
export type Lookup = (name: string) => Value;
type Known = number | undefined;

/** Constants of the libraries' own headers, which nobody hands over with a table. */
const LIBRARY_CONSTANTS: readonly (readonly [RegExp, number])[] = [
  [/^(?:ST_CMD_DELAY|TFT_INIT_DELAY|CMD_INIT_DELAY|DELAY)$/, 0x80],
  [/^(?:true|portTICK_PERIOD_MS|portTICK_RATE_MS)$/, 1],
  [/^(?:false|MIPI_DCS_TEAR_MODE_VBLANK)$/, 0],
  [/^MIPI_DCS_PIXEL_FMT_12BIT$/, 3],
  [/^MIPI_DCS_PIXEL_FMT_16BIT$/, 5],
  [/^MIPI_DCS_PIXEL_FMT_18BIT$/, 6],
  [/^MIPI_DCS_PIXEL_FMT_24BIT$/, 7],
  ...Object.entries({ MY: 0x80, MX: 0x40, MV: 0x20, ML: 0x10, BGR: 0x08, MH: 0x04, RGB: 0 }).map(
    ([bit, value]) => [new RegExp(`(?:MADCTL|TFT_MAD)_${bit}$`), value] as const,
  ),
];

const TYPE_WORD = /^(?:const|unsigned|signed|char|short|int|long|u?int\d+(?:_t)?|[us]\d+|byte|uchar|size_t|std|::)$/i;
const BYTE_TYPE = /^(?:char|uint8(?:_t)?|u8|byte|uchar)$/i;

const BINARY = new Map<string, readonly [number, (a: number, b: number) => number | boolean]>([
  ['||', [1, (a, b) => a !== 0 || b !== 0]],
  ['&&', [2, (a, b) => a !== 0 && b !== 0]],
  ['|', [3, (a, b) => a | b]],
  ['^', [4, (a, b) => a ^ b]],
  ['&', [5, (a, b) => a & b]],
  ['==', [6, (a, b) => a === b]],
  ['!=', [6, (a, b) => a !== b]],
  ['<', [7, (a, b) => a < b]],
  ['>', [7, (a, b) => a > b]],
  ['<=', [7, (a, b) => a <= b]],
  ['>=', [7, (a, b) => a >= b]],
  ['<<', [8, (a, b) => a * 2 ** b]],
  ['>>', [8, (a, b) => Math.floor(a / 2 ** b)]],
  ['+', [9, (a, b) => a + b]],
  ['-', [9, (a, b) => a - b]],
  ['*', [10, (a, b) => a * b]],
  ['/', [10, (a, b) => (Number.isInteger(a) && Number.isInteger(b) ? Math.trunc(a / b) : a / b)]],
  ['%', [10, (a, b) => a % b]],
]);

const UNARY = new Map<string, (a: number) => number>([
  ['-', (a) => 0 - a],
  ['+', (a) => a],
  ['~', (a) => ~a],
  ['!', (a) => Number(a === 0)],
]);

export function applyOperator(operator: string, a: Known, b: Known): Known {
  if (operator === '&&' && (a === 0 || b === 0)) return 0;
  if (operator === '||' && (a || b)) return 1;
  const result = a === undefined || b === undefined ? Number.NaN : Number(BINARY.get(operator)?.[1](a, b));
  return Number.isFinite(result) ? result : undefined;
}

function numberOf(text: string): Known {
  const digits = text.replace(/[ul]{1,3}$/i, '');
  if (/^0[0-7]+$/.test(digits)) return Number.parseInt(digits, 8);
  if (/^(?:0x[\da-f]+|0b[01]+|0|[1-9]\d*)$/i.test(digits)) return Number(digits);
  return /^\d+\.\d*f?$/.test(text) ? Number.parseFloat(text) : undefined;
}

class Evaluation {
  private at = 0;
  private malformed = false;

  constructor(
    private readonly nodes: readonly Node[],
    private readonly lookup: Lookup,
    private depth: number,
  ) {}

  result(): Known {
    const value = this.conditional();
    return this.malformed || this.at !== this.nodes.length ? undefined : value;
  }

  private inner(nodes: readonly Node[]): Known {
    return new Evaluation(nodes, this.lookup, this.depth + 1).result();
  }

  private deeper(read: () => Known): Known {
    if (++this.depth > LIMITS.nesting) this.malformed = true;
    const value = this.malformed ? undefined : read();
    this.depth--;
    return value;
  }

  private conditional(): Known {
    const condition = this.binary(1);
    if (this.nodes[this.at]?.text !== '?') return condition;
    this.at++;
    const yes = this.deeper(() => this.conditional());
    if (this.nodes[this.at++]?.text !== ':') this.malformed = true;
    const no = this.deeper(() => this.conditional());
    return condition === undefined ? undefined : condition ? yes : no;
  }

  private binary(lowest: number): Known {
    let left = this.operand();
    for (;;) {
      const operator = this.nodes[this.at]?.text ?? '';
      const rank = BINARY.get(operator)?.[0] ?? 0;
      if (rank < lowest) return left;
      this.at++;
      left = applyOperator(operator, left, this.binary(rank + 1));
    }
  }

  private operand(): Known {
    const node = this.nodes[this.at++];
    if (node?.kind === 'number') return numberOf(node.text);
    if (node?.kind === 'name') return this.named(node.text);
    if (node?.kind === 'string') return /^'.'$/.test(node.text) ? node.text.charCodeAt(1) : undefined;
    if (isGroup(node, '(')) {
      if (node.nodes.length === 0 || !node.nodes.every(({ text }) => TYPE_WORD.test(text)))
        return this.inner(node.nodes);
      const value = this.deeper(() => this.operand());
      return node.nodes.some(({ text }) => BYTE_TYPE.test(text)) ? applyOperator('&', value, 0xff) : value;
    }
    const unary = UNARY.get(node?.text ?? '');
    if (!unary) this.malformed = true;
    const value = this.deeper(() => this.operand());
    return value === undefined ? undefined : unary?.(value);
  }

  private named(first: string): Known {
    let name = first;
    for (; this.nodes[this.at]?.text === '::'; this.at += 2) name = this.nodes[this.at + 1]?.text ?? '';
    if (name === 'static_cast') {
      while (this.at < this.nodes.length && this.nodes[this.at].text !== '>') this.at++;
      this.at++;
      return this.deeper(() => this.operand());
    }
    const next = this.nodes[this.at];
    if (name === 'sizeof' && next?.kind === 'name') return this.call(name, [this.nodes[this.at++]]);
    if (isGroup(next, '(')) {
      this.at++;
      return this.call(name, next.nodes);
    }
    const value = this.lookup(name) ?? LIBRARY_CONSTANTS.find(([pattern]) => pattern.test(name))?.[1];
    if (!isGroup(next, '[')) return typeof value === 'number' ? value : undefined;
    this.at++;
    return typeof value === 'object' ? value.cells[this.inner(next.nodes) ?? -1]?.value : undefined;
  }

  private call(name: string, argument: readonly Node[]): Known {
    if (/^(?:pdMS_TO_TICKS|K_MSEC)$/.test(name)) return this.inner(argument);
    if (/^(?:BIT|_BV)$/.test(name)) return applyOperator('<<', 1, this.inner(argument));
    if (!/^(?:sizeof|ARRAY_SIZE)$/.test(name) || argument.length === 0) return undefined;
    // Sizes are counted in elements, which gives both `sizeof(a)` as a length and `sizeof(a) / sizeof(a[0])`.
    const value = this.lookup(argument[0].text);
    if (typeof value === 'object') return argument.length === 1 ? value.cells.length : 1;
    return BYTE_TYPE.test(argument[0].text) ? 1 : undefined;
  }
}

/** The value of a constant expression of C. */
export function evaluate(nodes: readonly Node[], lookup: Lookup): Known {
  return new Evaluation(nodes, lookup, 0).result();
}

export function cellOf(nodes: readonly Node[], lookup: Lookup, fallbackLine: number): Cell {
  return { value: evaluate(nodes, lookup), line: nodes[0]?.line ?? fallbackLine, text: spell(nodes) };
}

const ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };

/** The bytes between the quotes of a C string or a Python bytes literal. */
export function stringBytes(body: string): number[] {
  return Array.from(
    body.matchAll(/\\x([\da-fA-F]{1,2})|\\([0-7]{1,3})|\\(.)|(.)/g),
    ([, hex, octal, escaped, plain]) => {
      if (hex ?? octal) return hex ? Number.parseInt(hex, 16) : Number.parseInt(octal, 8);
      return ESCAPES[escaped] ?? (escaped ?? plain).charCodeAt(0);
    },
  );
}

/** The array that an argument or initialiser stands for: a name, `{...}`, `(uint8_t[]){...}`, a string or NULL. */
export function arrayOf(nodes: readonly Node[], lookup: Lookup): ArrayValue | undefined {
  const last = nodes.at(-1);
  const prefix = nodes.slice(0, -1);
  if (!last || !prefix.every((node) => isGroup(node, '(') || node.text === '&')) return undefined;
  const plain = (cells: Cell[]): ArrayValue => ({ cells, wide: /16/.test(spell(prefix)), doubts: [] });
  if (isGroup(last, '{')) return plain(split(last.nodes).map((part) => cellOf(part, lookup, last.line)));
  if (last.text.startsWith('"')) {
    return plain(stringBytes(last.text.slice(1, -1)).map((value) => ({ value, line: last.line, text: last.text })));
  }
  if (/^(?:NULL|nullptr)$/.test(last.text)) return plain([]);
  const value = last.kind === 'name' ? lookup(last.text) : undefined;
  if (typeof value === 'object') return value;
  return prefix.at(-1)?.text === '&' ? plain([{ value, line: last.line, text: last.text }]) : undefined;
}
