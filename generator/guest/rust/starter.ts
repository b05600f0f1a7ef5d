// The author's first implementation: every export returns the emptiest value of its type.
import { layoutOf } from '../../../spec/layout.js';
import type { FunctionEntry, Type } from '../../../spec/model.js';
import { isNumber, isScalar, resolve } from '../../../spec/types.js';
import { call, definition, struct, tuple } from './format.js';
import { caseName, valueName } from './names.js';
import { hasDefault, methodHead, owned } from './types.js';

const PATH = 'bindings::';

const DEFAULT = 'Default::default()';

/** Beyond this many bytes, a value spelled out member by member would bury the function. */
const LARGEST_SPELLED_VALUE = 512;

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
      throw new Error('PENDING: handles');
  }
}

export function starterMethod(entry: FunctionEntry): string {
  const { result } = entry;
  const isTooLarge = result && !hasDefault(result) && layoutOf(result).size > LARGEST_SPELLED_VALUE;
  const body = result ? [isTooLarge ? 'unimplemented!()' : emptiest(result)] : [];
  return definition(methodHead(entry, PATH), body);
}
