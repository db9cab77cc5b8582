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

/** Names and what they are known to hold. */
export class Scope {
  readonly values = new Map<string, Value>();
  readonly lookup: Lookup = (name) => (this.values.has(name) ? this.values.get(name) : this.parent?.lookup(name));

  constructor(private readonly parent?: Scope) {}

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
    for (const part of parts) {
      const at = part.findIndex(({ text }) => ASSIGNMENT.test(text));
      if (at > 0) this.assign(part.slice(0, at), part[at].text, part.slice(at + 1), wide, onList);
      else this.withoutValue(part, wide);
    }
  }

  private enumerate(members: Group): void {
    let next: number | undefined = 0;
    for (const [name, , ...expression] of split(members.nodes)) {
      const value: number | undefined = expression.length > 0 ? evaluate(expression, this.lookup) : next;
      if (name) this.values.set(name.text, value);
      next = applyOperator('+', value, 1);
    }
  }

  /** `i++`, or `uint8_t buffer[4]`. */
  private withoutValue(part: readonly Node[], wide: boolean): void {
    const step = part.length === 2 ? part.find(({ text }) => text === '++' || text === '--') : undefined;
    const name = part.findLast(({ kind }) => kind === 'name');
    if (!name) return;
    if (step) this.values.set(name.text, applyOperator(step.text[0], evaluate([name], this.lookup), 1));
    else if (isGroup(part.at(-1), '[')) this.values.set(name.text, { cells: [], wide, doubts: [] });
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
    const isMember = /^(?:\.|->)$/.test(target[nameAt - 1]?.text ?? '');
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
      this.values.set(name, cell.value);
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
