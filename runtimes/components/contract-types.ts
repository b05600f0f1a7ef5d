// Reads the types that bindings carry as text, which generator/host/type-texts.ts writes.
import type { ContractDescription, EntryDescription } from '../abi/description.js';
import { contractFinder } from '../abi/names.js';
import type { ImportName } from './core-names.js';

/** Shaped as a component's types are. */
export interface ContractType {
  readonly kind: string;
  readonly members: readonly ContractMember[];
  /** Of a handle: its resource's name. */
  readonly resource?: string;
}

interface ContractMember {
  readonly label?: string;
  readonly type: ContractType | undefined;
}

export interface ContractFunction {
  readonly params: readonly (ContractType | undefined)[];
  readonly result: ContractType | undefined;
}

class Tokens {
  /** The next one last. */
  readonly #left: string[];

  constructor(text: string) {
    this.#left = (text.match(/->|\w[\w-]*|[^\s,]/g) ?? []).reverse();
  }

  take(): string {
    return this.#left.pop() ?? '';
  }

  accept(token: string): boolean {
    return this.#left.at(-1) === token && this.take() === token;
  }

  /** The items between two brackets, if the first comes next. */
  between<Item>(open: string, close: string, read: () => Item): Item[] {
    const items: Item[] = [];
    if (this.accept(open)) while (this.#left.length > 0 && !this.accept(close)) items.push(read());
    return items;
  }
}

export class ContractTypes {
  readonly #definitions: ReadonlyMap<string, string>;
  readonly #named = new Map<string, ContractType | undefined>();

  constructor({ types = {} }: ContractDescription) {
    this.#definitions = new Map(Object.entries(types));
  }

  readFunction(signature: string): ContractFunction {
    const tokens = new Tokens(signature);
    const params = tokens.between('(', ')', () => this.#read(tokens));
    return { params, result: tokens.accept('->') ? this.#read(tokens) : undefined };
  }

  #read(tokens: Tokens): ContractType | undefined {
    const kind = tokens.take();
    const definition = this.#definitions.get(kind);
    if (definition !== undefined) {
      if (!this.#named.has(kind)) this.#named.set(kind, this.#read(new Tokens(definition)));
      return this.#named.get(kind);
    }
    if (kind === '_') return undefined;
    if (kind === 'own' || kind === 'borrow') {
      return { kind, members: [], resource: tokens.between('<', '>', () => tokens.take()).join() };
    }
    const members: ContractMember[] = [
      ...tokens.between('<', '>', () => ({ type: this.#read(tokens) })),
      ...tokens.between('{', '}', () => ({
        label: tokens.take(),
        type: tokens.accept(':') ? this.#read(tokens) : undefined,
      })),
    ];
    return { kind, members };
  }
}

/** Finds the contract's entry for an import of the linked module, as the link check does. */
export function importFinder({
  imports,
}: ContractDescription): (name: ImportName) => EntryDescription | undefined {
  const findModule = contractFinder(
    imports.map((module) => ({ ...module, findEntry: contractFinder(module.entries) })),
  );
  return ({ module, name }) => findModule(module)?.findEntry(name);
}
