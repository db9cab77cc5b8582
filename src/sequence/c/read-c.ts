import { readDeviceTree } from '../forms/device-tree.js';
import { Recorder } from '../recorder.js';
import { commandsOf, type Table } from '../sequence.js';
import { Budget, type Source } from '../source.js';
import { readList } from './lists.js';
import { preprocess } from './preprocess.js';
import { type ListDeclaration, Scope } from './scope.js';
import { type FunctionDefinition, parseStatements, type Statement } from './statements.js';
import { flatten, type Group, isGroup, type Node, nest, split } from './tokens.js';
import { type Program, Walk } from './walk.js';

/** Names of an init function, the more telling first. */
const INIT_NAMES = [/(?<!de_?|un)init|pipe_enable|prepare/i, /enable|begin|setup|config|start|power_?on/i];

function forEachSimple(statement: Statement, visit: (nodes: Node[]) => void): void {
  if (statement.kind === 'simple') visit(statement.nodes);
  else if (statement.kind === 'loop') forEachSimple(statement.body, visit);
  else if (statement.kind === 'if') for (const way of [statement.yes, statement.no]) forEachSimple(way, visit);
  else if ('body' in statement) for (const inner of statement.body) forEachSimple(inner, visit);
}

/** The values of a table that was pasted without its declaration, or given as a module option (`init=-1,...`). */
function bareList(nodes: readonly Node[]): Group | undefined {
  const option = nodes.findIndex(
    ({ text }, at) => text === 'init' && nodes[at + 1]?.text === '=' && nodes[at + 2]?.text === '-',
  );
  let values = nodes.slice(option < 0 ? 0 : option + 2);
  if (option >= 0)
    values = values.slice(
      0,
      values.findIndex(({ text }, at) => text === '3' && values[at - 1]?.text === '-') + 1 || undefined,
    );
  const [first] = values;
  if (!first || values.some(({ text }) => text === '=')) return undefined;
  if (values.length === 1 && isGroup(first, '{')) return first;
  const parts = split(values);
  const isValues = parts.length > 1 && parts.every((part) => part[0]?.kind !== 'name' || part[1]?.kind !== 'name');
  return isValues || (isGroup(first, '{') && parts.length === 1)
    ? { kind: 'group', text: '{', line: first.line, nodes: values }
    : undefined;
}

/** Fills `globals` with the constants and arrays outside functions, and finds every braced list. */
function declarations(top: Statement, functions: readonly FunctionDefinition[], globals: Scope): ListDeclaration[] {
  const found: ListDeclaration[] = [];
  const keep = (declaration: ListDeclaration): void => void found.push(declaration);
  forEachSimple(top, (nodes) => {
    // A global variable may have changed by the time that the init runs.
    const isFixed = nodes.some(({ text }) => /^(?:const|constexpr|enum|\{)$/.test(text));
    if (isFixed) globals.update(nodes, keep);
    const list = bareList(nodes);
    if (list) keep({ name: 'init', list, wide: false, lookup: globals.lookup });
  });
  for (const { body } of functions) {
    const scope = new Scope(globals);
    forEachSimple(body, (nodes) => scope.update(nodes, keep));
  }
  return found;
}

function readCalls(
  program: Program,
  { name, line, params, body }: Omit<FunctionDefinition, 'block'>,
  callers: string[],
): Table {
  const recorder = new Recorder(program.source.chip);
  const frame = new Scope(program.globals);
  for (const param of params) frame.declare(param, undefined);
  new Walk(program, recorder, frame, callers).run(body);
  return recorder.table(name, line, 'calls');
}

/** The functions that may be the init: named like one, and neither a part of a fuller one nor a mere wrapper. */
function likelyInits(program: Program, routines: readonly Table[], functions: readonly FunctionDefinition[]): Table[] {
  const sendsList = ({ block }: FunctionDefinition): boolean =>
    flatten(block.nodes).some(({ text }) => program.lists.has(text) && !program.buffers.has(text));
  const own = routines.filter(({ steps }, at) => commandsOf(steps).length > 0 && !sendsList(functions[at]));
  const named =
    INIT_NAMES.map((pattern) => own.filter(({ name }) => pattern.test(name))).find((found) => found.length > 0) ?? [];
  const sizes = new Map(named.map(({ name, steps }) => [name, commandsOf(steps).length]));
  const outdone = new Set<string>();
  for (const [caller, size] of sizes) {
    for (const callee of program.reaches.get(caller) ?? []) {
      if (sizes.has(callee)) outdone.add(sizes.get(callee) === size ? caller : callee);
    }
  }
  return named.filter(({ name }) => !outdone.has(name));
}

function readWith(source: Source, guess: 0 | 1): Table[] {
  const budget = new Budget(source);
  const tokens = preprocess(source, budget, guess);
  const nodes = nest(source, tokens);
  const properties = readDeviceTree(source, nodes);
  if (properties.length > 0) return properties;

  const { statements, functions } = parseStatements(source, nodes);
  const top: Statement = { kind: 'block', body: statements };
  const globals = new Scope();
  const lists = declarations(top, functions, globals).flatMap((declaration) => readList(source, declaration) ?? []);
  const program: Program = {
    source,
    budget,
    globals,
    functions: new Map(functions.map((definition) => [definition.name, definition])),
    lists: new Map(lists.filter(({ secondary }) => !secondary).map((table) => [table.name, table])),
    names: new Set(tokens.map(({ text }) => text)),
    buffers: new Set(),
    reaches: new Map(),
  };
  const loose = readCalls(program, { name: 'top-level', line: 1, params: [], body: top }, []);
  const routines = functions.map((definition) => readCalls(program, definition, [definition.name]));
  const likely = new Set(likelyInits(program, routines, functions));
  for (const table of routines) table.secondary = !likely.has(table);
  const calls = [loose, ...routines].filter(({ steps }) => commandsOf(steps).length > 0);
  return [...lists.filter(({ name }) => !program.buffers.has(name)), ...calls].sort((a, b) => a.line - b.line);
}

/** C, C++, device trees and vendors' text files: everything with C's comments and preprocessor. */
export function readC(source: Source): Table[] {
  const tables = readWith(source, 0);
  // The whole driver may stand inside `#ifdef USE_THIS_PANEL`.
  return tables.length > 0 || !/#\s*if/.test(source.text) ? tables : readWith(source, 1);
}
