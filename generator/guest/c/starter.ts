// The author's first implementation: every export frees its arguments and returns the emptiest value.
import type { Type } from '../../../spec/model.js';
import { resolve } from '../../../spec/types.js';
import type { ExportedFunction } from '../shared/lld.js';
import { holdsOwned, isGuests } from '../shared/resources.js';
import { isScalarForm, shapeOf } from '../shared/shapes.js';
import { typedHead } from './calls.js';
import { definition } from './format.js';
import type { Names } from './names.js';
import { ownsMemory, release } from './ownership.js';
import { fieldsOf, payloadsOf } from './structs.js';

/** Zeroes make no `cstring` and no handle. These statements fill in each one inside `path`. */
function fillIn(type: Type, path: string, names: Names): string[] {
  if (!ownsMemory(type) && !holdsOwned(type)) return [];
  const shape = shapeOf(type);
  switch (shape.form) {
    case 'cstring':
      return [`${path} = ${names.helper('copy', resolve(type))}("");`];
    case 'handle': {
      const { resource } = shape.type;
      // Only the author knows how to come by one of the host's objects.
      if (!isGuests(resource)) return ['__builtin_trap(); // Not implemented yet.'];
      return [
        `${path} = ${names.helper('wrap', shape.type)}(calloc(1, sizeof(${names.objectType(resource)})));`,
      ];
    }
    case 'product':
      return fieldsOf(shape).flatMap((field) => fillIn(field.type, `${path}.${field.name}`, names));
    case 'sum': {
      const [first] = payloadsOf(shape);
      return first?.index === 0 ? fillIn(first.type, `${path}.${first.path}`, names) : [];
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
  return [`${names.type(result)} ${local}${zero};`, ...fillIn(result, local, names), `return ${local};`];
}

export function starterFunction(entry: ExportedFunction, names: Names): string {
  const body = [
    ...entry.params.flatMap((param) => {
      const name = names.param(param);
      const released = [
        ...release('drop', param.type, name, names),
        ...release('free', param.type, name, names),
      ];
      return released.length > 0 ? released : `(void)${name};`;
    }),
    ...(entry.result ? returning(entry, entry.result, names) : []),
  ];
  const defined = definition(typedHead(entry, 'export', names), body);
  if (!entry.optional) return defined;
  const note = '// Optional: to leave this export out, delete the next line and the function under it.';
  return `${note}\n${names.macro(entry)}\n\n${defined}`;
}
