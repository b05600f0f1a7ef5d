// The functions that an author implements or calls, as the glue declares them.
import type { FunctionEntry } from '../../../spec/model.js';
import { handlesIn } from '../../../spec/resources.js';
import { when } from '../shared/calls.js';
import { isMethod, withoutSelf } from '../shared/resources.js';
import { block, call, docs, head } from './format.js';
import { functionName, importName, valueName } from './names.js';
import { lent, owned, resultOf, type Spelling } from './types.js';

/** A function's doc, then its parameters' docs, which Rust has no place for. */
function functionDocs(entry: FunctionEntry): string[] {
  const params = entry.params.flatMap((param) =>
    param.doc ? docs(`- \`${valueName(param)}\`: ${param.doc.trim().replaceAll('\n', '\n  ')}`) : [],
  );
  const own = docs(entry.doc);
  return [...own, ...(own.length > 0 && params.length > 0 ? ['///'] : []), ...params];
}

const paramsOf = (entry: FunctionEntry, spell: Spelling, path: string): string[] =>
  withoutSelf(entry, entry.params).map((param) => `${valueName(param)}: ${spell(param.type, path)}`);

/** How a method borrows its object: as shared only where an argument could be that very object. */
export function selfBorrow(entry: FunctionEntry): '&' | '&mut ' {
  const handles = withoutSelf(entry, entry.params).flatMap(({ type }) => handlesIn(type));
  const mayAlias = handles.some(
    ({ kind, resource }) => kind === 'borrow' && resource === entry.member?.resource,
  );
  return isMethod(entry) && mayAlias ? '&' : '&mut ';
}

function exportResult(entry: FunctionEntry, path: string): string | undefined {
  const { member, result } = entry;
  if (member?.role !== 'constructor') return resultOf(entry, path);
  return result?.kind === 'result' ? `Result<Self, ${result.err ? owned(result.err, path) : '()'}>` : 'Self';
}

export function exportHead(entry: FunctionEntry, path: string): string {
  const receiver = entry.member && !isMethod(entry) ? [] : [`${selfBorrow(entry)}self`];
  const params = [...receiver, ...paramsOf(entry, owned, path)];
  return head(`fn ${functionName(entry)}`, params, exportResult(entry, path));
}

export const traitMethod = (entry: FunctionEntry, path: string): string[] => [
  ...functionDocs(entry),
  `${exportHead(entry, path)};`,
];

/** The safe function for an import. It calls `raw` in `mod abi`, or natively the method `mock` of `mockObject`. */
export function importFunction(
  entry: FunctionEntry,
  raw: string,
  mock: string,
  mockObject: string,
): string[] {
  const path = entry.member ? '' : 'super::';
  const name = entry.member ? functionName(entry) : importName(entry);
  const args = withoutSelf(entry, entry.params).map(valueName);
  const params = [...when(isMethod(entry), '&self'), ...paramsOf(entry, lent, path)];
  return [
    ...functionDocs(entry),
    ...block(head(`pub fn ${name}`, params, resultOf(entry, path)), [
      '#[cfg(target_arch = "wasm32")]',
      `${call(`return ${path}abi::${raw}`, ...when(isMethod(entry), 'self'), ...args)};`,
      '#[cfg(not(target_arch = "wasm32"))]',
      call(mock, mockObject, ...args),
    ]),
  ];
}

/** A mock's method, which panics until a test gives its own. */
export function mockMethod(entry: FunctionEntry, name: string, path: string): string[] {
  const params = [`${selfBorrow(entry)}self`, ...paramsOf(entry, lent, path)];
  return block(head(`fn ${name}`, params, resultOf(entry, path)), [`${path}mocks::missing("${name}")`]);
}
