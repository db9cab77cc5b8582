import { checkNesting, type Source } from '../source.js';
import { type Group, isGroup, type Node, split } from './tokens.js';

export type Statement =
  /** An expression or a declaration. Where semicolons are missing, several. */
  | { kind: 'simple'; nodes: Node[] }
  | { kind: 'block'; body: Statement[] }
  | { kind: 'if'; condition: Group; yes: Statement; no: Statement }
  | { kind: 'switch'; subject: Group; body: Statement[] }
  /** An empty `value` is `default`. */
  | { kind: 'case'; value: Node[] }
  | { kind: 'loop'; keyword: 'for' | 'while' | 'do'; header: Group; body: Statement }
  | { kind: 'jump'; keyword: string; nodes: Node[]; line: number };

export interface FunctionDefinition {
  name: string;
  line: number;
  params: string[];
  block: Group;
  body: Statement;
}

export const NOTHING: Statement = { kind: 'block', body: [] };
const QUALIFIER = /^(?:const|override|final|noexcept)$/;

class Parser {
  private at = 0;

  constructor(
    private readonly source: Source,
    private readonly nodes: readonly Node[],
    private readonly functions: FunctionDefinition[],
    private depth: number,
  ) {}

  all(): Statement[] {
    const statements: Statement[] = [];
    while (this.at < this.nodes.length) statements.push(this.statement());
    return statements;
  }

  private inside({ nodes }: Group): Statement[] {
    return new Parser(this.source, nodes, this.functions, this.depth).all();
  }

  private statement(): Statement {
    const first = this.nodes[this.at];
    if (!first) return NOTHING;
    checkNesting(this.source, ++this.depth, first.line);
    const statement = this.control(first) ?? this.simple();
    this.depth--;
    return statement;
  }

  /** Braces here are a block even where they look like a list, as in `while (busy) {}`. */
  private body(): Statement {
    const first = this.nodes[this.at];
    if (!isGroup(first, '{')) return this.statement();
    this.at++;
    return { kind: 'block', body: this.inside(first) };
  }

  private control(first: Node): Statement | undefined {
    const [second, third] = [this.nodes[this.at + 1], this.nodes[this.at + 2]];
    const keyword = first.text;
    if (first.kind === 'skipped') {
      this.at++;
      return { kind: 'simple', nodes: [first] };
    }
    if (isGroup(first, '{') && !isList(first)) {
      this.at++;
      return { kind: 'block', body: this.inside(first) };
    }
    if (keyword === 'case' || (keyword === 'default' && second?.text === ':')) {
      return { kind: 'case', value: this.until(':').slice(1) };
    }
    if (/^(?:return|break|continue|goto)$/.test(keyword)) {
      return { kind: 'jump', keyword, nodes: this.until(';').slice(1), line: first.line };
    }
    if (keyword === 'do') return this.doLoop(first.line);
    if (!isGroup(second, '(')) return undefined;
    if (keyword === 'switch' && isGroup(third, '{')) {
      this.at += 3;
      return { kind: 'switch', subject: second, body: this.inside(third) };
    }
    if (keyword !== 'if' && keyword !== 'for' && keyword !== 'while') return undefined;
    this.at += 2;
    const body = this.body();
    if (keyword !== 'if') return { kind: 'loop', keyword, header: second, body };
    const hasElse = this.nodes[this.at]?.text === 'else';
    if (hasElse) this.at++;
    return { kind: 'if', condition: second, yes: body, no: hasElse ? this.body() : NOTHING };
  }

  private doLoop(line: number): Statement {
    this.at++;
    const body = this.body();
    const header = this.nodes[this.at]?.text === 'while' ? this.until(';')[1] : undefined;
    const empty: Group = { kind: 'group', text: '(', line, nodes: [] };
    return { kind: 'loop', keyword: 'do', header: isGroup(header, '(') ? header : empty, body };
  }

  private until(end: string): Node[] {
    const start = this.at;
    while (this.at < this.nodes.length && this.nodes[this.at].text !== end) this.at++;
    return this.nodes.slice(start, this.at++);
  }

  private simple(): Statement {
    const nodes: Node[] = [];
    while (this.at < this.nodes.length) {
      const node = this.nodes[this.at];
      if (nodes.length > 0 && this.startsAnother(nodes[nodes.length - 1], node)) break;
      this.at++;
      if (node.text === ';') break;
      if (isGroup(node, '{') && !isList(node)) return this.definition(nodes, node);
      if (isGroup(node, '{') && isGroup(nodes.at(-1), '(') && node.nodes.length === 0)
        return this.definition(nodes, node);
      nodes.push(node);
    }
    return { kind: 'simple', nodes };
  }

  /** Vendors' text files have titles, and calls without semicolons. */
  private startsAnother(last: Node, node: Node): boolean {
    if (node.kind !== 'name') return false;
    if (/^(?:if|for|while|switch|else)$/.test(node.text)) return true;
    return node.line > last.line && (isGroup(last, '(') || last.kind === 'number') && !QUALIFIER.test(node.text);
  }

  /** A function, or the body of a namespace or a class. */
  private definition(head: readonly Node[], block: Group): Statement {
    const body: Statement = { kind: 'block', body: this.inside(block) };
    const at = head.findLastIndex(({ text }) => !QUALIFIER.test(text));
    const [name, list] = [head[at - 1], head[at]];
    if (!isGroup(list, '(') || name?.kind !== 'name') return body;
    const params = split(list.nodes).map(
      (param) => split(param, '=')[0]?.findLast(({ kind }) => kind === 'name')?.text ?? '',
    );
    this.functions.push({ name: name.text, line: name.line, params, block, body });
    return NOTHING;
  }
}

/** Whether braces hold values rather than statements. */
function isList({ nodes }: Group): boolean {
  if (nodes.some(({ text }) => text === ';')) return false;
  if (nodes.some(({ text }) => text === ',')) return true;
  return !nodes.some((node, at) => node.kind === 'group' && (node.text === '{' ? !isList(node) : at === 1));
}

/** The functions of a file, and the statements outside them. */
export function parseStatements(
  source: Source,
  nodes: readonly Node[],
): { statements: Statement[]; functions: FunctionDefinition[] } {
  const functions: FunctionDefinition[] = [];
  return { statements: new Parser(source, nodes, functions, 0).all(), functions };
}
