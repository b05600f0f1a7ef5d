import type { Contract, Field, Named, Type, VariantType } from '../../../spec/model.js';
import { camelCase, constantCase, pascalCase } from '../../../spec/names.js';
import { isNamed, isNumber, resolve } from '../../../spec/types.js';
import { fullNameOf } from '../shared/contract.js';
import { isNumberKind } from '../shared/numbers.js';
import { isScalarForm } from '../shared/shapes.js';
import { UniqueNames, words } from '../shared/unique-names.js';

/** Both `asc` and the `tsc` of the app around the guest must be able to parse a name. */
const KEYWORDS = words(`
  abstract arguments as async await break case catch class const constructor continue debugger declare default
  delete do else enum eval export extends false finally for function if implements import in instanceof
  interface let new null of override package private protected public readonly return static super switch this
  throw true try typeof var void while with yield`);

/** Built-in names that glue or a starter uses where a contract's name could hide them. */
const BUILT_IN_VALUES = words('bool string i8 u8 i16 u16 i32 u32 i64 u64 f32 f64 usize');

const BUILT_IN_TYPES = words(`
  Array ArrayBuffer Error Infinity Map NaN Object String Result Some Unit UNIT Variant Int8Array Uint8Array
  Int16Array Uint16Array Int32Array Uint32Array Int64Array Uint64Array Float32Array Float64Array`);

/** What the function that carries a call may declare or refer to, apart from names with an underscore. */
const USED_IN_CALLS = words('allocate guest isDefined load memory release result slots store unreachable');

const VARIANT_MEMBERS = words('tag bits reference holding payload');

const plain = (name: string, reserved: readonly string[]): string =>
  reserved.includes(name) ? `${name}_` : name;

export const valueName = (named: Named): string =>
  plain(plain(camelCase(named.name), KEYWORDS), BUILT_IN_VALUES);

export const fieldName = (field: Named): string => plain(camelCase(field.name), KEYWORDS);

export const caseName = (each: Named): string => plain(fieldName(each), VARIANT_MEMBERS);

export const enumMemberName = (member: Named): string => pascalCase(member.name);

const AROUND_CALLS = [...KEYWORDS, ...BUILT_IN_VALUES, ...USED_IN_CALLS];

/** Returns what names the locals of one function of the glue. */
export function localNames(): (wanted: string) => string {
  const locals = new UniqueNames(AROUND_CALLS);
  return (wanted) => locals.claim(camelCase(wanted));
}

/** An option of a class is that class or null. Anything else is wrapped, to keep none and some(none) apart. */
export const needsSome = (value: Type): boolean => isScalarForm(value) || resolve(value).kind === 'option';

export function typedArrayOf(element: Type): string | undefined {
  const type = resolve(element);
  if (!isNumber(type)) return undefined;
  const family = type.kind.startsWith('f') ? 'Float' : type.kind.startsWith('i') ? 'Int' : 'Uint';
  return `${family}${type.kind.slice(1)}Array`;
}

/** The top-level names of one contract, as the author sees them. */
export class Names {
  readonly #names = new Map<Named, string>();
  readonly #tags = new Map<VariantType, string>();

  constructor(contract: Contract) {
    const topLevel = new UniqueNames(BUILT_IN_TYPES);
    const claim = (named: Named, wanted: string): void => {
      this.#names.set(named, topLevel.claim(/^Tuple\d+$/.test(wanted) ? `${wanted}_` : wanted));
    };
    for (const type of contract.types) claim(type, pascalCase(type.name));
    for (const constant of contract.constants) claim(constant, constantCase(constant.name));
    for (const entry of contract.exports) claim(entry, valueName({ name: fullNameOf(entry) }));
    for (const module of contract.imports) claim(module, valueName(module));
    for (const type of contract.types) {
      if (type.kind === 'variant') this.#tags.set(type, topLevel.claim(`${pascalCase(type.name)}Tag`));
    }
  }

  /** The name of a type, constant, export or import module. */
  of(named: Named): string {
    return this.#names.get(named) ?? named.name;
  }

  tagOf(variant: VariantType): string {
    return this.#tags.get(variant) ?? variant.name;
  }

  type(type: Type | undefined): string {
    if (!type) return 'Unit';
    if (isNamed(type)) return this.of(type);
    if (isNumberKind(type.kind)) return type.kind;
    switch (type.kind) {
      case 'bool':
        return 'bool';
      case 'char':
        return 'i32';
      case 'string':
      case 'cstring':
        return 'string';
      case 'list':
        return typedArrayOf(type.element) ?? `Array<${this.type(type.element)}>`;
      case 'map':
        return `Map<${this.type(type.key)}, ${this.type(type.value)}>`;
      case 'tuple':
        return `Tuple${type.items.length}<${type.items.map((item) => this.type(item)).join(', ')}>`;
      case 'option':
        return `${needsSome(type.value) ? `Some<${this.type(type.value)}>` : this.type(type.value)} | null`;
      case 'result':
        return `Result<${this.type(type.ok)}, ${this.type(type.err)}>`;
      case 'own':
      case 'borrow':
        throw new Error('PENDING: handles');
    }
  }

  /** `(a: i32): string`. */
  signature(
    entry: { readonly params: readonly Field[]; readonly result?: Type | undefined },
    nameOf: (param: Field) => string = valueName,
  ): string {
    const params = entry.params.map((param) => `${nameOf(param)}: ${this.type(param.type)}`);
    return `(${params.join(', ')}): ${entry.result ? this.type(entry.result) : 'void'}`;
  }
}
