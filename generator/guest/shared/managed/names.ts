// This folder serves the languages with a collector and generic types, whose glue copies every value into objects.
import type { FunctionEntry, Named, ScalarKind, Type } from '../../../../spec/model.js';
import { isNamed, isScalar } from '../../../../spec/types.js';
import { withoutSelf } from '../resources.js';
import { UniqueNames } from '../unique-names.js';

export type Callable = Pick<FunctionEntry, 'params' | 'result'>;

/** How a language spells declarations. */
export interface Spelling {
  /** The top-level names that the language and the glue have taken. */
  readonly taken: readonly string[];
  scalar(kind: ScalarKind): string;
  generic(name: string, parts: readonly string[]): string;
  list(element: Type, spelled: string): string;
  map(key: string, value: string): string;
  option(value: Type, spelled: string, prefix: string): string;
  paramName(param: Named): string;
  fieldName(field: Named): string;
  param(name: string, type: string): string;
  /** What follows a function's parameters. */
  returns(type: string | undefined): string;
  /** A doc comment, a line at a time. */
  comment(named: Named & Partial<Callable>): string[];
}

/** The names of one contract, as the author sees them. A language gives them out in its constructor. */
export class ContractNames {
  readonly spelling: Spelling;
  /** The name of a second declaration that something needs, such as the enum of a variant's tags. */
  readonly companions = new Map<Named, string>();
  readonly #topLevel: UniqueNames;
  protected readonly given = new Map<Named, string>();

  constructor(spelling: Spelling) {
    this.spelling = spelling;
    this.#topLevel = new UniqueNames(spelling.taken);
  }

  /** A new name at the top level. */
  protected claim(wanted: string): string {
    return this.#topLevel.claim(/^Tuple\d+$/.test(wanted) ? `${wanted}_` : wanted);
  }

  of(named: Named): string {
    return this.given.get(named) ?? named.name;
  }

  /** `prefix` goes before each name that the glue declares. */
  type(type: Type | undefined, prefix = ''): string {
    const { spelling } = this;
    const spell = (part: Type | undefined): string => this.type(part, prefix);
    if (!type) return `${prefix}Unit`;
    if (isNamed(type)) return prefix + this.of(type);
    if (isScalar(type)) return spelling.scalar(type.kind);
    switch (type.kind) {
      case 'string':
      case 'cstring':
        return 'string';
      case 'list':
        return spelling.list(type.element, spell(type.element));
      case 'map':
        return spelling.map(spell(type.key), spell(type.value));
      case 'tuple':
        return spelling.generic(`${prefix}Tuple${type.items.length}`, type.items.map(spell));
      case 'option':
        return spelling.option(type.value, spell(type.value), prefix);
      case 'result':
        return spelling.generic(`${prefix}Result`, [spell(type.ok), spell(type.err)]);
      case 'own':
      case 'borrow':
        return prefix + this.of(type.resource);
    }
  }

  /** What follows a function's name, where its parameters have their names already. */
  exactSignature({ params, result }: Callable, prefix = ''): string {
    const spelled = params.map(({ name, type }) => this.spelling.param(name, this.type(type, prefix)));
    return `(${spelled.join(', ')})${this.spelling.returns(result && this.type(result, prefix))}`;
  }

  /** What follows the name of a function of the contract. A method's `self` goes without saying. */
  signature(entry: FunctionEntry, prefix = ''): string {
    const params = withoutSelf(entry, entry.params).map((param) => ({
      ...param,
      name: this.spelling.paramName(param),
    }));
    return this.exactSignature({ params, result: entry.result }, prefix);
  }
}
