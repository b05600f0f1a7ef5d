// The index spaces of a component or an instance type, and the aliases that add to them.
import { quoted } from '../../core/text.js';
import type { ExternType } from '../../wasm/types.js';
import type {
  CoreKind,
  Definition,
  FunctionType,
  ImportedFunction,
  InnerModule,
  LiftedFunction,
  Resource,
  ValueType,
} from '../model.js';
import { unsupported, type ComponentCursor } from './cursor.js';

/** Bytes that are read again at each use, since each use makes resources and instances of its own. */
export interface Closure {
  readonly start: number;
  readonly end: number;
  readonly outer: Surroundings;
}

export interface InstanceType extends Closure {
  readonly kind: 'instance';
  readonly id: number;
}

export type DefinedType = ValueType | FunctionType | Resource | InstanceType;

export interface CoreItem {
  readonly sort: `core ${CoreKind}`;
  /** As the module that exported it says, which may be less than the definition offers. */
  readonly type: ExternType;
  readonly definition: Definition;
}

export type Item =
  | { readonly sort: 'function'; readonly function: ImportedFunction | LiftedFunction }
  | { readonly sort: 'type'; readonly type: DefinedType }
  | { readonly sort: 'instance'; readonly exports: ReadonlyMap<string, Item> }
  | { readonly sort: 'component'; readonly body: Closure }
  | { readonly sort: 'core module'; readonly module: InnerModule }
  | { readonly sort: 'core instance'; readonly exports: ReadonlyMap<string, CoreItem> }
  | CoreItem;

type Sort = Item['sort'];
type ItemOf<S extends Sort> = S extends CoreItem['sort'] ? CoreItem : Extract<Item, { sort: S }>;

/** A scope, and how many items of each sort it had when something inside it was defined. */
export interface Surroundings {
  readonly scope: IndexSpaces;
  readonly counts: ReadonlyMap<Sort, number>;
}

const CORE_PREFIX = 0x00;
const CORE_TYPE = 0x10;
const VALUE = 0x02;
const SORTS: Partial<Record<number, Sort>> = { 1: 'function', 3: 'type', 4: 'component', 5: 'instance' };
const CORE_SORTS: Partial<Record<number, Sort>> = {
  0x00: 'core function',
  0x01: 'core table',
  0x02: 'core memory',
  0x03: 'core global',
  0x04: 'core tag',
  0x11: 'core module',
  0x12: 'core instance',
};

const ALIAS = { export: 0, coreExport: 1, outer: 2 };
const OUTER_SORTS: readonly Sort[] = ['type', 'component', 'core module'];

export function refuseCoreTypes(): never {
  return unsupported('describes a core module by its type, as it must to import one');
}

export function refuseValues(): never {
  return unsupported('has values or a start function of its own');
}

export function readCoreSort(cursor: ComponentCursor): Sort {
  if (cursor.accept(CORE_TYPE)) refuseCoreTypes();
  return CORE_SORTS[cursor.byte()] ?? cursor.unknown('sort');
}

export function readSort(cursor: ComponentCursor): Sort {
  if (cursor.accept(CORE_PREFIX)) return readCoreSort(cursor);
  if (cursor.accept(VALUE)) refuseValues();
  return SORTS[cursor.byte()] ?? cursor.unknown('sort');
}

export function isCoreItem(item: Item): item is CoreItem {
  return 'definition' in item;
}

export class IndexSpaces {
  readonly #outer: Surroundings | undefined;
  readonly #spaces = new Map<Sort, Item[]>();

  constructor(outer?: Surroundings) {
    this.#outer = outer;
  }

  /** For what is defined next, which cannot see itself or anything after it. */
  surroundings(): Surroundings {
    return { scope: this, counts: new Map(OUTER_SORTS.map((sort) => [sort, this.#space(sort).length])) };
  }

  add(item: Item): void {
    this.#space(item.sort).push(item);
  }

  /** Reads an index, and gives its item. */
  read<S extends Sort>(cursor: ComponentCursor, sort: S): ItemOf<S> {
    const index = cursor.number();
    return (this.#space(sort)[index] ?? cursor.fail(`there is no ${sort} ${index}`)) as ItemOf<S>;
  }

  readType<Kind extends (FunctionType | Resource | InstanceType)['kind']>(
    cursor: ComponentCursor,
    kind: Kind,
  ): Extract<DefinedType, { kind: Kind }> {
    const { type } = this.read(cursor, 'type');
    if (type.kind !== kind) cursor.fail(`expected the type of a ${kind}, but found ${type.kind}`);
    return type as Extract<DefinedType, { kind: Kind }>;
  }

  /** Reads an alias, and gives the item that it stands for. */
  readAlias(cursor: ComponentCursor): Item {
    const sort = readSort(cursor);
    if (cursor.accept(ALIAS.outer)) return this.#readOuter(cursor, sort);
    const isCore = cursor.accept(ALIAS.coreExport);
    if (!isCore) cursor.expect(ALIAS.export);
    const { exports } = this.read(cursor, isCore ? 'core instance' : 'instance');
    const name = cursor.name();
    const item = exports.get(name);
    return item?.sort === sort
      ? item
      : cursor.fail(`an instance does not export the ${sort} ${quoted(name)}`);
  }

  #readOuter(cursor: ComponentCursor, sort: Sort): Item {
    let around = this.surroundings();
    for (let levels = cursor.number(); levels > 0; levels--) {
      around = around.scope.#outer ?? cursor.fail('an alias reaches out of the component');
    }
    const index = cursor.number();
    const item = index < (around.counts.get(sort) ?? 0) ? around.scope.#space(sort)[index] : undefined;
    return item ?? cursor.fail(`there is no outer ${sort} ${index}`);
  }

  #space(sort: Sort): Item[] {
    const space = this.#spaces.get(sort) ?? [];
    this.#spaces.set(sort, space);
    return space;
  }
}
