import { applyOperator, arrayOf, cellOf, evaluate, type Lookup, type Value } from './expression.js';
import { doubtsOf, type Group, isGroup, type Node, split } from './tokens.js';

/** A braced list that may be a table. */
export interface ListDeclaration {
  name: string;
  list: Group;
  wide: boolean;
  lookup: Lookup;
}

const ASSIGNMENT = /^(?:[-+*/%&|^]|<<|>>)?=$/;

const STEP = /^(?:\+\+|--)$/;
const MEMBER = /^(?:\.|->)$/;

/** A type stands before the name, as in `uint8_t buffer[4]` and `const char *name = ...`. */
function isDeclaration(part: readonly Node[]): boolean {
  const end = part.findIndex(({ kind, text }) => kind === 'group' || ASSIGNMENT.test(text));
  const head = end < 0 ? part : part.slice(0, end);
  if (isGroup(part[end], '(') || head.some(({ text }) => MEMBER.test(text) || text === ':')) return false;
  return head.filter(({ kind }) => kind === 'name').length >= 2;
}

interface Local {
  isByte: boolean;
}

/** Names and what they are known to hold. */
export class Scope {
  readonly values = new Map<string, Value>();
  readonly lookup: Lookup = (name) => (this.values.has(name) ? this.values.get(name) : this.parent?.lookup(name));

  private readonly locals = new Map<string, Local>();
  /** For each declaration in the open blocks, what brings back the name that it hides. */
  private readonly undo: (() => void)[] = [];

  constructor(private readonly parent?: Scope) {}

  declare(name: string, value: Value, isByte = false): void {
    const { values, locals } = this;
    const [had, hidden, local] = [values.has(name), values.get(name), locals.get(name)];
    this.undo.push(() => {
      if (had) values.set(name, hidden);
      else values.delete(name);
      if (local) locals.set(name, local);
      else locals.delete(name);
    });
    values.set(name, value);
    locals.set(name, { isByte });
  }

  /** What `read` declares ends with it. */
  block<Result>(read: () => Result): Result {
    const outer = this.undo.length;
    const result = read();
    for (const restore of this.undo.splice(outer).reverse()) restore();
    return result;
  }

  /** The names that this function has set without declaring them, which other functions may share. */
  changedGlobals(): string[] {
    if (!this.parent) return [];
    return [...this.parent.changedGlobals(), ...[...this.values.keys()].filter((name) => !this.local(name))];
  }

  forgetGlobals(names: readonly string[]): void {
    for (const name of names) if (!this.local(name)) this.values.set(name, undefined);
  }

  /** Makes unknown what changes inside an expression, as in `table[i++]` and `(id = read())`. */
  forgetSideEffects(nodes: readonly Node[]): void {
    nodes.forEach((node, at) => {
      if (node.kind === 'group') this.forgetSideEffects(node.nodes);
      const before = nodes[at - 1]?.text ?? '';
      if (node.kind !== 'name' || MEMBER.test(before)) return;
      const after = nodes[at + (isGroup(nodes[at + 1], '[') ? 2 : 1)]?.text ?? '';
      if (STEP.test(before) || STEP.test(after) || ASSIGNMENT.test(after)) this.values.set(node.text, undefined);
    });
  }

  has(name: string): boolean {
    return this.values.has(name) || (this.parent?.has(name) ?? false);
  }

  /** Takes in a declaration, an enum or an assignment. `onList` hears of each array that it declares. */
  update(nodes: readonly Node[], onList?: (declaration: ListDeclaration) => void): void {
    const members = nodes.some(({ text }) => text === 'enum') ? nodes.find((node) => isGroup(node, '{')) : undefined;
    if (isGroup(members, '{')) {
      this.enumerate(members);
      return;
    }
    const parts = split(nodes);
    const wide = parts[0]?.slice(0, 6).some(({ text }) => /^(?:u?int16(?:_t)?|[us]16|short|int)$/.test(text));
    const declares = isDeclaration(parts[0] ?? []);
    const isByte = declares && parts[0].slice(0, 3).some(({ text }) => /^(?:uint8(?:_t)?|u8|byte|uchar)$/.test(text));
    for (const part of parts) {
      const at = part.findIndex(({ text }) => ASSIGNMENT.test(text));
      const target = at > 0 ? part.slice(0, at) : part;
      const index = target.findIndex((node) => isGroup(node, '['));
      const name = target[(index > 0 ? index : target.length) - 1];
      if (declares && name?.kind === 'name') this.declare(name.text, undefined, isByte);
      if (at > 0) {
        this.assign(target, part[at].text, part.slice(at + 1), wide, onList);
        this.forgetSideEffects([...target.filter(({ kind }) => kind === 'group'), ...part.slice(at + 1)]);
      } else this.withoutValue(part, wide);
    }
  }

  /** The outermost scope holds the globals. */
  private local(name: string): Local | undefined {
    return this.parent && (this.locals.get(name) ?? this.parent.local(name));
  }

  private store(name: string, value: number | undefined): void {
    this.values.set(name, this.local(name)?.isByte ? applyOperator('&', value, 0xff) : value);
  }

  private enumerate(members: Group): void {
    let next: number | undefined = 0;
    for (const [name, , ...expression] of split(members.nodes)) {
      const value: number | undefined = expression.length > 0 ? evaluate(expression, this.lookup) : next;
      if (name) this.declare(name.text, value);
      next = applyOperator('+', value, 1);
    }
  }

  /** `i++`, or `uint8_t buffer[4]`. */
  private withoutValue(part: readonly Node[], wide: boolean): void {
    const step = part.length === 2 ? part.find(({ text }) => STEP.test(text)) : undefined;
    const name = part.findLast(({ kind }) => kind === 'name');
    if (name && step) this.store(name.text, applyOperator(step.text[0], evaluate([name], this.lookup), 1));
    else if (name && isGroup(part.at(-1), '[')) this.values.set(name.text, { cells: [], wide, doubts: [] });
    else this.forgetSideEffects(part);
  }

  private assign(
    target: readonly Node[],
    operator: string,
    right: readonly Node[],
    wide: boolean,
    onList?: (declaration: ListDeclaration) => void,
  ): void {
    const index = target.findIndex((node) => isGroup(node, '['));
    const nameAt = index > 0 ? index - 1 : target.length - 1;
    const { text: name, line } = target[nameAt];
    const isMember = MEMBER.test(target[nameAt - 1]?.text ?? '');
    const list = right.at(-1);
    const doubts = doubtsOf(right);
    const array = arrayOf(right, this.lookup);
    if (array && isGroup(list, '{')) onList?.({ name, list, wide, lookup: this.lookup });
    if (isMember) return;
    const subscript = target[index];
    if (array) {
      const size = isGroup(subscript, '[') ? (evaluate(subscript.nodes, this.lookup) ?? 0) : 0;
      const padding = Array.from({ length: Math.min(size, 256) - array.cells.length }, () => ({
        value: 0,
        line,
        text: '0',
      }));
      this.values.set(name, {
        cells: padding.length > 0 ? [...array.cells, ...padding] : array.cells,
        wide,
        doubts: [...new Set([...array.doubts, ...doubts])],
      });
      return;
    }
    const cell = cellOf(right, this.lookup, line);
    if (operator !== '=') cell.value = applyOperator(operator.slice(0, -1), evaluate(target, this.lookup), cell.value);
    if (doubts.length > 0) cell.value = undefined;
    const old = this.lookup(name);
    if (!isGroup(subscript, '[')) {
      this.store(name, cell.value);
      return;
    }
    const position = evaluate(subscript.nodes, this.lookup) ?? -1;
    if (typeof old !== 'object' || position < 0 || position > 255 || old.cells.length > 256) {
      this.values.set(name, undefined);
      return;
    }
    const cells = Array.from({ length: Math.max(old.cells.length, position + 1) }, (_, at) =>
      at === position ? cell : (old.cells[at] ?? { value: undefined, line, text: `${name}[${at}]` }),
    );
    this.values.set(name, { ...old, cells });
  }
}
