// The author's first implementation: every export returns the emptiest value of its type.
import { layoutOf } from '../../../spec/layout.js';
import type { FunctionEntry, Type } from '../../../spec/model.js';
import { childrenOf, isHandle, isNumber, isScalar, perType, resolve } from '../../../spec/types.js';
import { shapeOf } from '../shared/shapes.js';
import { call, definition, struct, tuple } from './format.js';
import { exportHead } from './functions.js';
import { caseName, valueName } from './names.js';
import { hasDefault, owned } from './types.js';

const PATH = 'bindings::';

const DEFAULT = 'Default::default()';

/** Beyond this many bytes, a value spelled out member by member would bury the function. */
const LARGEST_SPELLED_VALUE = 512;

/** Whether even the emptiest value holds a resource, which only the author knows how to come by. */
const needsObject: (type: Type) => boolean = perType((type) => {
  if (hasDefault(type)) return false;
  const shape = shapeOf(type);
  if (shape.form !== 'sum') return isHandle(type) || childrenOf(type).some(needsObject);
  const payload = shape.cases[0]?.payload;
  return payload !== undefined && needsObject(payload.type);
});

function emptiest(written: Type): string {
  const type = resolve(written);
  if (isNumber(type)) return type.kind.startsWith('f') ? '0.0' : '0';
  if (isScalar(type)) return type.kind === 'bool' ? 'false' : DEFAULT;
  switch (type.kind) {
    case 'string':
      return 'String::new()';
    case 'list':
    case 'map':
      return 'Vec::new()';
    case 'option':
      return 'None';
    case 'result':
      return call('Ok', type.ok ? emptiest(type.ok) : '()');
    case 'enum':
    case 'variant': {
      const [first] = type.cases;
      const name = `${owned(type, PATH)}::${first ? caseName(first) : ''}`;
      const payload = type.kind === 'variant' && type.cases[0]?.type;
      return payload ? call(name, emptiest(payload)) : name;
    }
    case 'tuple':
      return hasDefault(type) ? DEFAULT : tuple(type.items.map(emptiest));
    case 'record': {
      if (hasDefault(type)) return DEFAULT;
      const fields = type.fields.map((field) => `${valueName(field)}: ${emptiest(field.type)}`);
      return struct(owned(type, PATH), fields);
    }
    case 'cstring':
    case 'flags':
      return DEFAULT;
    case 'own':
    case 'borrow':
      throw new Error('a handle has no empty value');
  }
}

function bodyOf({ member, result }: FunctionEntry): string[] {
  if (!result) return [];
  if (member?.role === 'constructor') return [result.kind === 'result' ? 'Ok(Self {})' : 'Self {}'];
  const isTooLarge = !hasDefault(result) && layoutOf(result).size > LARGEST_SPELLED_VALUE;
  return [isTooLarge || needsObject(result) ? 'unimplemented!()' : emptiest(result)];
}

export const starterMethod = (entry: FunctionEntry): string =>
  definition(exportHead(entry, PATH), bodyOf(entry));
