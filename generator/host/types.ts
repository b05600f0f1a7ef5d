// How the contract's types are spelt in TypeScript.
import { hostShapeOf, isOption, type TaggedCase } from '../../spec/host-shape.js';
import type { CoreType } from '../../spec/layout.js';
import type { Field, NamedType, NumberKind, Type } from '../../spec/model.js';
import { isNamed, perType } from '../../spec/types.js';
import { quote } from '../text.js';
import { docText, documented, objectType, union } from './code.js';
import { keyOf, typeName } from './names.js';

/** What the host hands over may be looser than what it is handed. */
export type Side = 'input' | 'output';

export const TYPED_ARRAYS: Record<NumberKind, string> = {
  i8: 'Int8Array',
  u8: 'Uint8Array',
  i16: 'Int16Array',
  u16: 'Uint16Array',
  i32: 'Int32Array',
  u32: 'Uint32Array',
  i64: 'BigInt64Array',
  u64: 'BigUint64Array',
  f32: 'Float32Array',
  f64: 'Float64Array',
};

export const coreTypeName = (core: CoreType): string => (core === 'i64' ? 'bigint' : 'number');

export const is64Bit = (kind: string): boolean => kind === 'i64' || kind === 'u64';

const isLooserAsInput: (type: Type) => boolean = perType((type) => {
  const shape = hostShapeOf(type);
  switch (shape.is) {
    case 'boolean':
    case 'number':
    case 'string':
    case 'enum':
    case 'object':
      return false;
    case 'bigint':
    case 'flags':
    case 'tuple':
    case 'typed array':
    case 'array':
    case 'map':
    case 'optional':
      return true;
    case 'record':
      return shape.fields.some((field) => isLooserAsInput(field.type));
    case 'tagged':
      return shape.cases.some(({ type, hasVal }) => (type ? isLooserAsInput(type) : hasVal));
  }
});

export class TypeSpeller {
  readonly #declared: Set<string>;
  readonly #qualifier: string;

  /** `declared` are the file's own type names; `qualifier` reaches the contract's types in another file. */
  constructor(declared: readonly string[], qualifier = '') {
    this.#declared = new Set(declared);
    this.#qualifier = qualifier;
  }

  /** A built-in type, even if the contract has one of that name. */
  builtIn(name: string): string {
    return this.#declared.has(name) ? `globalThis.${name}` : name;
  }

  promiseOf(type: string): string {
    return `${this.builtIn('Promise')}<${type}>`;
  }

  /** Inside the namespace `Color`, a bare `Input` is `Color.Input`, so a type called `Input` needs its own. */
  hasInputForm(type: NamedType): boolean {
    return isLooserAsInput(type) || typeName(type) === 'Input';
  }

  spell(type: Type, side: Side): string {
    return this.#alternatives(type, side).join(' | ');
  }

  /** The right-hand side of a named type's declaration. */
  define(type: NamedType, side: Side): string {
    return union(type.kind === 'alias' ? this.#alternatives(type.target, side) : this.#spellOut(type, side));
  }

  #alternatives(type: Type, side: Side): string[] {
    if (!isNamed(type)) return this.#spellOut(type, side);
    return [this.#qualifier + typeName(type) + (side === 'input' && this.hasInputForm(type) ? '.Input' : '')];
  }

  #spellOut(type: Type, side: Side): string[] {
    const shape = hostShapeOf(type);
    const isInput = side === 'input';
    const ifInput = (...alternatives: string[]): string[] => (isInput ? alternatives : []);
    const readonly = isInput ? 'readonly ' : '';
    switch (shape.is) {
      case 'boolean':
      case 'number':
      case 'string':
        return [shape.is];
      case 'object':
        return [this.#qualifier + typeName(shape.handle.resource)];
      case 'bigint':
        return ['bigint', ...ifInput('number')];
      case 'enum':
        return shape.type.cases.map((each) => quote(each.name));
      case 'flags': {
        const flagType = isInput ? '?: boolean | undefined' : ': boolean';
        return [
          objectType(shape.type.flags.map((flag) => documented(docText(flag.doc), keyOf(flag) + flagType))),
        ];
      }
      case 'record':
        return [objectType(shape.fields.map((field) => this.#property(field, side)))];
      case 'tuple':
        return [`${readonly}[${shape.items.map((item) => this.spell(item, side)).join(', ')}]`];
      case 'typed array':
        return [
          this.builtIn(TYPED_ARRAYS[shape.kind]),
          ...ifInput(readonly + this.#arrayOf({ kind: shape.kind }, side)),
        ];
      case 'array':
        return [readonly + this.#arrayOf(shape.element, side)];
      case 'map': {
        const map = this.builtIn(isInput ? 'ReadonlyMap' : 'Map');
        return [`${map}<${this.spell(shape.key, side)}, ${this.spell(shape.value, side)}>`];
      }
      case 'optional':
        return [...this.#alternatives(shape.value, side), ...ifInput('null'), 'undefined'];
      case 'tagged': {
        const cases = shape.cases.map((each) => this.#taggedCase(each, side));
        return shape.kind === 'option' ? [...cases, ...ifInput('null', 'undefined')] : cases;
      }
    }
  }

  #arrayOf(element: Type, side: Side): string {
    const spelt = this.spell(element, side);
    return /^[\w.]+$/.test(spelt) ? `${spelt}[]` : `(${spelt})[]`;
  }

  #taggedCase({ name, type, hasVal }: TaggedCase, side: Side): string {
    const mayOmit = side === 'input' && (!type || isOption(type));
    const val = `; val${mayOmit ? '?' : ''}: ${type ? this.spell(type, side) : 'undefined'}`;
    return `{ tag: ${quote(name)}${hasVal ? val : ''} }`;
  }

  #property(field: Field, side: Side): string {
    const mayOmit = side === 'input' && isOption(field.type);
    return documented(
      docText(field.doc),
      `${keyOf(field)}${mayOmit ? '?' : ''}: ${this.spell(field.type, side)}`,
    );
  }
}
