import { membersOf } from '../../../spec/members.js';
import type { Contract, Export, Field, FunctionEntry, Named, ScalarKind, Type } from '../../../spec/model.js';
import { camelCase, pascalCase, wordsOf } from '../../../spec/names.js';
import { isNamed, isScalar, resolve } from '../../../spec/types.js';
import { fullNameOf } from '../shared/contract.js';
import { UniqueNames, words } from '../shared/unique-names.js';

/** Keywords, and the one built-in that a starter's function calls. */
const RESERVED_PARAMS = new Set(
  words(`
  break case chan const continue default defer else fallthrough for func go goto if import interface map
  package range return select struct switch type var panic`),
);

/** What the function that carries a call may declare or refer to, apart from types and converters. */
const USED_IN_CALLS = words(`
  addressOf allocate bit call exported guest handOver hold implementation new pointerTo release result slots unsafe`);

/** What the glue package itself exports. Its other names are lower case, and a contract's never are. */
const GLUE_NAMES = ['Err', 'Export', 'Guest', 'None', 'Ok', 'Option', 'Result', 'Some', 'Unit'];

/** `go vet` wants methods of these names to have the standard library's signatures. */
const STANDARD_METHODS = 'GobDecode GobEncode ReadByte ReadRune Seek UnreadByte UnreadRune WriteByte'.split(
  ' ',
);

const SCALAR_TYPES: Record<ScalarKind, string> = {
  bool: 'bool',
  char: 'rune',
  i8: 'int8',
  u8: 'uint8',
  i16: 'int16',
  u16: 'uint16',
  i32: 'int32',
  u32: 'uint32',
  i64: 'int64',
  u64: 'uint64',
  f32: 'float32',
  f64: 'float64',
};

export function paramName(param: Named): string {
  const name = camelCase(param.name);
  return RESERVED_PARAMS.has(name) ? `${name}_` : name;
}

export const fieldName = (field: Named): string => pascalCase(field.name);

/** The names of one contract, as the author sees them. */
export class Names {
  /** The glue package's own names, which are lower case. */
  readonly internal = new UniqueNames([
    ...RESERVED_PARAMS,
    ...USED_IN_CALLS,
    ...Object.values(SCALAR_TYPES),
    'byte',
  ]);
  readonly #names = new Map<Named, string>();
  readonly #interfaces = new Map<Named, string>();
  readonly #packages = new Map<Export, string>();

  constructor(contract: Contract) {
    const exported = new UniqueNames(GLUE_NAMES);
    const claim = (wanted: string): string =>
      exported.claim(/^Tuple\d+$/.test(wanted) ? `${wanted}_` : wanted);
    for (const named of [...contract.types, ...contract.constants, ...contract.imports]) {
      this.#names.set(named, claim(pascalCase(named.name)));
    }
    for (const type of contract.types) {
      const members = type.kind === 'record' ? [] : membersOf(type);
      for (const member of members)
        this.#names.set(member, claim(pascalCase(type.name) + pascalCase(member.name)));
    }
    for (const module of contract.imports) {
      this.#interfaces.set(module, claim(`${pascalCase(module.name)}Imports`));
      const methods = new UniqueNames(STANDARD_METHODS);
      for (const entry of module.entries) this.#names.set(entry, methods.claim(pascalCase(entry.name)));
    }
    const methods = new UniqueNames(STANDARD_METHODS);
    const packages = new UniqueNames();
    for (const entry of contract.exports) {
      this.#names.set(entry, methods.claim(pascalCase(fullNameOf(entry))));
      if (entry.optional)
        this.#packages.set(entry, packages.claim(`with${wordsOf(fullNameOf(entry)).join('')}`));
    }
  }

  /** The name of a type, case, flag, constant, import module or function. */
  of(named: Named): string {
    return this.#names.get(named) ?? named.name;
  }

  interfaceOf(module: Named): string {
    return this.#interfaces.get(module) ?? module.name;
  }

  /** The package that holds an optional export. */
  packageOf(entry: Export): string {
    return this.#packages.get(entry) ?? entry.name;
  }

  /** Returns what names the locals of one function of the glue. */
  locals(): (wanted: string) => string {
    const locals = new UniqueNames([], this.internal);
    return (wanted) => locals.claim(camelCase(wanted));
  }

  /** `prefix` is `gims.` outside the glue package. */
  type(type: Type | undefined, prefix = ''): string {
    const generic = (name: string, ...parts: (Type | undefined)[]): string =>
      `${prefix}${name}[${parts.map((part) => this.type(part, prefix)).join(', ')}]`;
    if (!type) return `${prefix}Unit`;
    if (isNamed(type)) return prefix + this.of(type);
    if (isScalar(type)) return SCALAR_TYPES[type.kind];
    switch (type.kind) {
      case 'list':
        return type.element.kind === 'u8' ? '[]byte' : `[]${this.type(type.element, prefix)}`;
      case 'map':
        return `map[${this.type(type.key, prefix)}]${this.type(type.value, prefix)}`;
      case 'tuple':
        return generic(`Tuple${type.items.length}`, ...type.items);
      case 'option':
        return generic('Option', type.value);
      case 'result':
        return generic('Result', type.ok, type.err);
      case 'string':
      case 'cstring':
        return 'string';
      case 'own':
      case 'borrow':
        throw new Error('PENDING: handles');
    }
  }

  /** The type behind any aliases, to convert to. */
  resolved(type: Type): string {
    return this.type(resolve(type));
  }

  /** `(a int32) string`. */
  signature(entry: FunctionEntry, prefix = '', nameOf: (param: Field) => string = paramName): string {
    const params = entry.params.map((param) => `${nameOf(param)} ${this.type(param.type, prefix)}`);
    return `(${params.join(', ')})${entry.result ? ` ${this.type(entry.result, prefix)}` : ''}`;
  }
}
