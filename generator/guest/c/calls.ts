// The functions on either side of the boundary: the author's typed ones, and the core ones behind them.
import { layoutOf, type CoreType, type Member } from '../../../spec/layout.js';
import type { Direction, FunctionEntry, ImportModule, Type } from '../../../spec/model.js';
import { signatureOf, type Signature } from '../../../spec/signature.js';
import { resolve } from '../../../spec/types.js';
import type { ExportedFunction } from '../shared/lld.js';
import { isScalarForm } from '../shared/shims.js';
import { needsPostReturn } from '../shared/slots.js';
import { CORE_TYPES, fromSlot, lift, lower, scalarFromCore, scalarToCore, toSlot } from './flat.js';
import { block, comment, declarator, definition, parenthesised, prototype, quoted } from './format.js';
import type { Names } from './names.js';
import { freeing } from './ownership.js';

const flatOf = (type: Type): readonly CoreType[] => layoutOf(type).flat ?? [];

const exportedAs = (link: string): string => `GIMS_EXPORT(${quoted(link)})`;

/** An import only reads a `cstring`, so a literal will do, even in C++. */
function paramType(type: Type, direction: Direction, names: Names): string {
  return direction === 'import' && resolve(type).kind === 'cstring' ? 'const char *' : names.type(type);
}

/** The typed function's head. Glue numbers the parameters, so that none can hide its locals. */
export function typedHead(
  entry: FunctionEntry,
  direction: Direction,
  names: Names,
  numbered = false,
): string {
  const params = entry.params.map((param, index) =>
    declarator(paramType(param.type, direction, names), numbered ? `arg${index}` : names.param(param)),
  );
  return prototype(entry.result ? names.type(entry.result) : 'void', names.of(entry), params);
}

export function declareFunction(
  entry: FunctionEntry,
  direction: Direction,
  names: Names,
  note?: string,
): string[] {
  const params = entry.params.flatMap((param) =>
    param.doc ? `@param ${names.param(param)} ${param.doc.trim()}` : [],
  );
  return [...comment(entry.doc, note, params.join('\n')), `${typedHead(entry, direction, names)};`];
}

interface CoreFunction {
  readonly name: string;
  readonly params: readonly CoreType[];
  readonly results: readonly CoreType[];
}

const coreParams = ({ params }: CoreFunction): string[] =>
  params.map((core, index) => `${CORE_TYPES[core]} core${index}`);
const coreResult = ({ results }: CoreFunction): string => (results[0] ? CORE_TYPES[results[0]] : 'void');
const coreHead = (core: CoreFunction): string => prototype(coreResult(core), core.name, coreParams(core));

const paramStruct = ({ paramLayout }: Signature, declared: string, spell: (type: Type) => string): string[] =>
  block(
    'struct',
    paramLayout.members.map(({ type }, index) => `${declarator(spell(type), `arg${index}`)};`),
    ` ${declared};`,
  );

/** Declares as many slots as the parameters or the result need. */
function slots(entry: FunctionEntry, { paramLayout, paramsInMemory, resultInMemory }: Signature): string[] {
  const forParams = !paramsInMemory && paramLayout.members.some(({ type }) => !isScalarForm(type));
  const forResult = entry.result && !resultInMemory && !isScalarForm(entry.result);
  const count = forParams ? paramLayout.flat?.length : forResult ? 1 : 0;
  return count ? [`uint64_t slots[${count}] = {0};`] : [];
}

/** Adds to `body` what prepares the value of a flat parameter or result, and returns that value. */
function fromCore(body: string[], { type, slot }: Omit<Member, 'offset'>, names: Names): string {
  if (isScalarForm(type)) return scalarFromCore(type, `core${slot}`, names);
  body.push(...flatOf(type).map((core, at) => `slots[${slot + at}] = ${toSlot(core, `core${slot + at}`)};`));
  return lift(type, slot, names);
}

/** Adds to `body` what prepares the core values of `value`, and returns those. */
function toCore(
  body: string[],
  { type, slot }: Omit<Member, 'offset'>,
  value: string,
  names: Names,
): string[] {
  if (isScalarForm(type)) return [scalarToCore(type, value, names)];
  body.push(lower(type, slot, value, names));
  return flatOf(type).map((core, at) => fromSlot(core, `slots[${slot + at}]`));
}

export function defineImport(module: ImportModule, entry: FunctionEntry, names: Names): string[] {
  const signature = signatureOf(entry, 'import');
  const { members } = signature.paramLayout;
  const core = { ...signature, name: names.glue('core', entry) };
  const body = slots(entry, signature);
  const args: string[] = [];
  if (signature.paramsInMemory) {
    body.push(...paramStruct(signature, 'params', (type) => paramType(type, 'import', names)));
    body.push(...members.map((_, index) => `params.arg${index} = arg${index};`));
    args.push('(uintptr_t)&params');
  } else {
    args.push(...members.flatMap((member, index) => toCore(body, member, `arg${index}`, names)));
  }

  if (!entry.result) {
    body.push(`${parenthesised(core.name, args)};`);
  } else if (signature.resultInMemory) {
    const call = parenthesised(core.name, [...args, '(uintptr_t)&result']);
    body.push(`${names.type(entry.result)} result;`, `${call};`, 'return result;');
  } else {
    body.push(`${parenthesised(`${coreResult(core)} core0 = ${core.name}`, args)};`);
    const result = fromCore(body, { type: entry.result, slot: 0 }, names);
    body.push(`return ${result};`);
  }
  return [
    `GIMS_IMPORT(${quoted(module.link)}, ${quoted(entry.link)})\n${coreHead(core)};`,
    definition(typedHead(entry, 'import', names, true), body),
  ];
}

function exportBody(entry: FunctionEntry, signature: Signature, names: Names): string[] {
  const { members } = signature.paramLayout;
  const body = slots(entry, signature);
  if (signature.paramsInMemory) {
    body.push(...paramStruct(signature, '*params = (void *)(uintptr_t)core0', (type) => names.type(type)));
  }
  const args = members.map((member, index) =>
    signature.paramsInMemory ? `params->arg${index}` : fromCore(body, member, names),
  );
  const call = (before: string): void => {
    body.push(`${parenthesised(before + names.of(entry), args)};`);
    if (signature.paramsInMemory) body.push('free(params);');
    body.push(`${names.internal('flush_streams')}();`);
  };

  if (!entry.result) {
    call('');
  } else if (signature.resultInMemory) {
    body.push(`static ${names.type(entry.result)} result;`);
    call('result = ');
    body.push('return (uintptr_t)&result;');
  } else {
    call(`${names.type(entry.result)} result = `);
    const [result] = toCore(body, { type: entry.result, slot: 0 }, 'result', names);
    body.push(`return ${result};`);
  }
  return body;
}

function postReturnBody(result: Type, { resultInMemory }: Signature, names: Names): string[] {
  if (resultInMemory) return [freeing(result, `(${names.type(result)} *)(uintptr_t)core0`, names)];
  // A flat result that owns memory is one `cstring`, perhaps inside records of one field.
  return ['free((void *)(uintptr_t)core0);'];
}

function coreFunctionsOf(
  entry: FunctionEntry,
  names: Names,
): (CoreFunction & { link: string; body: string[] })[] {
  const signature = signatureOf(entry, 'export');
  const body = exportBody(entry, signature, names);
  const main = { ...signature, name: names.glue('core', entry), link: entry.link, body };
  if (!entry.result || !needsPostReturn(entry)) return [main];
  const post = {
    name: names.glue('post', entry),
    link: `cabi_post_${entry.link}`,
    params: signature.results,
  };
  return [main, { ...post, results: [], body: postReturnBody(entry.result, signature, names) }];
}

/** An optional export's functions are not exported here, so the linker drops them unless its macro is used. */
export function defineExport(entry: ExportedFunction, names: Names): string[] {
  return coreFunctionsOf(entry, names).map((core) => {
    const defined = definition(coreHead(core), core.body);
    return entry.optional ? defined : `${exportedAs(core.link)}\n${defined}`;
  });
}

/** The macro with which an author puts an optional export in the module. */
export function optionalExportMacro(entry: ExportedFunction, names: Names): string[] {
  const cores = coreFunctionsOf(entry, names);
  const rows = cores.flatMap((core) => {
    const call = `${core.name}(${core.params.map((_, index) => `core${index}`).join(', ')})`;
    return [
      exportedAs(core.link),
      `${coreResult(core)} ${names.claim(`exported_${core.name}`)}(${coreParams(core).join(', ') || 'void'}) {`,
      `  ${core.results.length > 0 ? 'return ' : ''}${call};`,
      '}',
    ];
  });
  const macro = `#define ${names.macro(entry)}`;
  return [
    '#ifdef __wasm__',
    ...cores.map((core) => `${coreHead(core)};`),
    [macro, ...rows].join(' \\\n  '),
    '#else',
    macro,
    '#endif',
  ];
}
