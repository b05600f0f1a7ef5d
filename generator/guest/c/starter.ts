// The author's first implementation: every export frees its arguments and returns the emptiest value.
import type { Type } from '../../../spec/model.js';
import { resolve } from '../../../spec/types.js';
import type { ExportedFunction } from '../shared/lld.js';
import { isScalarForm, shapeOf } from '../shared/shapes.js';
import { typedHead } from './calls.js';
import { definition } from './format.js';
import type { Names } from './names.js';
import { freeing, ownsMemory } from './ownership.js';
import { fieldsOf, payloadsOf } from './structs.js';

/** Zeroes make a value of every type but `cstring`. These statements fill in each one inside `path`. */
function emptyCStrings(type: Type, path: string, names: Names): string[] {
  if (!ownsMemory(type)) return [];
  const shape = shapeOf(type);
  switch (shape.form) {
    case 'cstring':
      return [`${path} = ${names.helper('copy', resolve(type))}("");`];
    case 'handle':
      throw new Error('PENDING: handles');
    case 'product':
      return fieldsOf(shape).flatMap((field) => emptyCStrings(field.type, `${path}.${field.name}`, names));
    case 'sum': {
      const [first] = payloadsOf(shape);
      return first?.index === 0 ? emptyCStrings(first.type, `${path}.${first.path}`, names) : [];
    }
    case 'scalar':
    case 'sequence':
      return [];
  }
}

function returning(entry: ExportedFunction, result: Type, names: Names): string[] {
  if (isScalarForm(result)) return [`return ${resolve(result).kind === 'bool' ? 'false' : '0'};`];
  const local = entry.params.some((param) => names.param(param) === 'result') ? 'result_' : 'result';
  const zero = resolve(result).kind === 'cstring' ? '' : ' = {0}';
  return [
    `${names.type(result)} ${local}${zero};`,
    ...emptyCStrings(result, local, names),
    `return ${local};`,
  ];
}

export function starterFunction(entry: ExportedFunction, names: Names): string {
  const body = [
    ...entry.params.map((param) =>
      ownsMemory(param.type)
        ? freeing(param.type, `&${names.param(param)}`, names)
        : `(void)${names.param(param)};`,
    ),
    ...(entry.result ? returning(entry, entry.result, names) : []),
  ];
  const defined = definition(typedHead(entry, 'export', names), body);
  if (!entry.optional) return defined;
  const note = '// Optional: to leave this export out, delete the next line and the function under it.';
  return `${note}\n${names.macro(entry)}\n\n${defined}`;
}
