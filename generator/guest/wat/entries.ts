// Each constant, import and export of a contract as lines of WAT.
import { layoutOf } from '../../../spec/layout.js';
import type {
  Constant,
  Direction,
  Entry,
  Export,
  FunctionEntry,
  GlobalEntry,
  Linked,
  MemoryEntry,
  Type,
} from '../../../spec/model.js';
import { coreTypeOfGlobal, signatureOf } from '../../../spec/signature.js';
import { formatType, resolve } from '../../../spec/types.js';
import { docLines } from '../../text.js';
import { startOf } from '../shared/locations.js';
import { flatNames, membersAt } from '../shared/shapes.js';
import { extentOf, memberLines } from './layouts.js';
import { byteLength, commented, indented, quote, withDoc } from './text.js';

const LONGEST_LINE = 100;

function literalOf({ type, value }: Constant): string {
  if (typeof value === 'string') return `0x${(value.codePointAt(0) ?? 0).toString(16)}`;
  if (typeof value !== 'number') return String(BigInt(value));
  const rounded = resolve(type).kind === 'f32' ? Math.fround(value) : value;
  if (Object.is(rounded, -0)) return '-0';
  return String(rounded).replace('Infinity', 'inf').toLowerCase();
}

export function constantLines(constant: Constant, id: string): string[] {
  const { name, type, value } = constant;
  const doc = commented(docLines(constant.doc));
  if (resolve(type).kind === 'string') {
    return [...doc, `;; ${name} is ${quote(String(value))}, of length ${byteLength(String(value))}`];
  }
  const core = layoutOf(type).flat?.join() ?? '';
  return [...doc, `(global $${id} ${core} (${core}.const ${literalOf(constant)}))`];
}

/** The comment above a function, and its `param` and `result` clauses. */
function describeFunction(
  entry: FunctionEntry,
  direction: Direction,
): { comment: string[]; clauses: string[] } {
  const { params, results, paramLayout, paramsInMemory, resultInMemory } = signatureOf(entry, direction);
  const typed = entry.params.map(({ name, type }) => `${name}: ${formatType(type)}`).join(', ');
  const notes = [
    ...docLines(entry.doc),
    `${entry.name}(${typed})${entry.result ? ` -> ${formatType(entry.result)}` : ''}`,
  ];
  if (paramsInMemory) {
    notes.push(`$params is the address of ${extentOf(paramLayout)}:`);
    const type: Type = { kind: 'tuple', items: entry.params.map((param) => param.type) };
    notes.push(...indented(membersAt({ type, at: startOf('params') }, entry.params).flatMap(memberLines)));
  } else {
    notes.push(...indented(entry.params.flatMap(({ name, doc }) => (doc ? withDoc(`$${name}`, doc) : []))));
  }
  if (entry.result && resultInMemory) {
    const extent = extentOf(layoutOf(entry.result));
    notes.push(
      direction === 'export'
        ? `Return the address of the result: ${extent}.`
        : `The host writes the result at $result:address, where it needs ${extent}.`,
    );
  }
  const names = paramsInMemory ? ['params'] : entry.params.flatMap(({ name, type }) => flatNames(name, type));
  return {
    comment: commented(notes),
    clauses: [
      // No name in a contract has a colon.
      ...params.map((core, index) => `(param $${names[index] ?? 'result:address'} ${core})`),
      ...results.map((core) => `(result ${core})`),
    ],
  };
}

/** `head` and `clauses` on one line if they fit, else on a line each. */
function folded(head: string, clauses: readonly string[]): string[] {
  const line = [head, ...clauses].join(' ');
  return line.length <= LONGEST_LINE ? [line] : [head, ...indented(clauses)];
}

const closed = (lines: readonly string[], end: string): string[] => [
  ...lines.slice(0, -1),
  `${lines.at(-1)}${end}`,
];

function globalType({ type, mutable }: GlobalEntry): string {
  return mutable ? `(mut ${coreTypeOfGlobal(type)})` : coreTypeOfGlobal(type);
}

const limitsOf = ({ min, max }: MemoryEntry): string => (max === undefined ? `${min}` : `${min} ${max}`);

export function importLines(module: Linked, entry: Entry, id: string): string[] {
  const head = `(import ${quote(module.link)} ${quote(entry.link)}`;
  if (entry.kind === 'function') {
    const { comment, clauses } = describeFunction(entry, 'import');
    return [...comment, ...closed(folded(`${head} (func $${id}`, clauses), '))')];
  }
  const type = entry.kind === 'global' ? globalType(entry) : limitsOf(entry);
  return [...commented(docLines(entry.doc)), `${head} (${entry.kind} $${id} ${type}))`];
}

function exportedFunction(entry: FunctionEntry, head: string, freesHeap: boolean): string[] {
  const { comment, clauses } = describeFunction(entry, 'export');
  const body = entry.result ? 'unreachable ;; Not implemented yet.' : ';; Does nothing yet.';
  const lines = [...comment, ...folded(head, clauses), `  ${body}`, ')'];
  return freesHeap ? [...lines, cleanUpOf(entry)] : lines;
}

/** The function with which the host empties the heap after a call of `entry`. */
export function cleanUpOf(entry: FunctionEntry): string {
  const params = signatureOf(entry, 'export').results.map((core) => ` (param ${core})`);
  return `(func (export ${quote(`cabi_post_${entry.link}`)})${params.join('')} (call $free_all))`;
}

/** `freesHeap` says whether the host must be given a clean-up for a function. */
export function exportLines(entry: Export, id: string, freesHeap: boolean): string[] {
  const head = `$${id} (export ${quote(entry.link)})`;
  const doc = commented(docLines(entry.doc));
  switch (entry.kind) {
    case 'memory':
      return [...doc, `(memory ${head} ${limitsOf(entry)})`];
    case 'global':
      return [...doc, `(global ${head} ${globalType(entry)} (${coreTypeOfGlobal(entry.type)}.const 0))`];
    case 'function':
      return exportedFunction(entry, `(func ${head}`, freesHeap);
  }
}
