// Reads what is declared for an import or an export. Either the host is to supply it, and it is made from its type,
// or something is given for it, which must have that type.
import { quoted } from '../../core/text.js';
import type { Budget } from '../limits.js';
import type { Place } from '../model.js';
import { ComponentCursor, unsupported } from './cursor.js';
import { addNamed, checkDistinct, readExternName } from './names.js';
import {
  readSort,
  refuseCoreTypes,
  IndexSpaces,
  type DefinedType,
  type InstanceType,
  type Item,
} from './index-spaces.js';
import type { TypeTable } from './type-table.js';
import { ValueTypeReader } from './value-types.js';

/** What all the parts of one file share while it is read. */
export interface Reading {
  readonly budget: Budget;
  readonly types: TypeTable;
}

/** Gives what there is for the name of an import or an export: an item, the host's place for it, or nothing. */
export type Supplier = (name: string) => Item | Place | undefined;

const COMPONENT_TYPE = 0x41;
const INSTANCE_TYPE = 0x42;
const DECLARATION = { coreType: 0, type: 1, alias: 2, export: 4 };
const BOUND = { equal: 0, resource: 1 };

export function hostAt(interfaceName: string | undefined): Supplier {
  return (name) => ({ interface: interfaceName, name });
}

/** A type keeps the name that it is imported or exported under. */
export function withName(item: Item, name: string): Item {
  return item.sort === 'type' && 'flat' in item.type ? { sort: 'type', type: { ...item.type, name } } : item;
}

export class DeclarationReader {
  readonly #cursor: ComponentCursor;
  readonly #scope: IndexSpaces;
  readonly #reading: Reading;

  constructor(cursor: ComponentCursor, scope: IndexSpaces, reading: Reading) {
    this.#cursor = cursor;
    this.#scope = scope;
    this.#reading = reading;
  }

  /** Reads the definition of any type but a resource. */
  readType(): DefinedType {
    const cursor = this.#cursor;
    const { types } = this.#reading;
    if (cursor.accept(COMPONENT_TYPE)) unsupported('describes another by its type, as a WIT package does');
    if (!cursor.accept(INSTANCE_TYPE)) return new ValueTypeReader(cursor, this.#scope, types).read();
    const start = cursor.at;
    const outer = this.#scope.surroundings();
    // Only to check it, and to find its end.
    new DeclarationReader(cursor, new IndexSpaces(outer), this.#reading).#readMembers(hostAt(undefined));
    return { kind: 'instance', id: types.freshId(), start, end: cursor.at, outer };
  }

  /** Reads the type of `name`, and gives its item, which has no more than that type shows. */
  readDeclared(name: string, supplier: Supplier): Item {
    const cursor = this.#cursor;
    const sort = readSort(cursor);
    const supplied = supplier(name) ?? cursor.fail(`nothing is given for ${quoted(name)}`);
    const item = this.#readItem(sort, supplied);
    return withName(item ?? cursor.fail(`what is given for ${quoted(name)} is not of its type`), name);
  }

  #readItem(sort: Item['sort'], supplied: Item | Place): Item | undefined {
    const cursor = this.#cursor;
    if (sort === 'function') {
      const type = this.#scope.readType(cursor, 'function');
      if (!('sort' in supplied)) return { sort, function: { type, importedAs: supplied } };
      const fits = supplied.sort === sort && supplied.function.type.id === type.id;
      return fits ? { sort, function: { ...supplied.function, type } } : undefined;
    }
    if (sort === 'type') return this.#readBoundType(supplied);
    if (sort === 'core module') refuseCoreTypes();
    if (sort !== 'instance') cursor.fail(`a ${sort} is declared without a type of its sort`);
    const type = this.#scope.readType(cursor, 'instance');
    if (!('sort' in supplied)) return this.#instanceOf(type, hostAt(supplied.name));
    return supplied.sort === 'instance'
      ? this.#instanceOf(type, (name) => supplied.exports.get(name))
      : undefined;
  }

  #readBoundType(supplied: Item | Place): Item | undefined {
    const cursor = this.#cursor;
    if (cursor.accept(BOUND.equal)) {
      const bound = this.#scope.read(cursor, 'type');
      const fits = !('sort' in supplied) || (supplied.sort === 'type' && supplied.type.id === bound.type.id);
      return fits ? bound : undefined;
    }
    cursor.expect(BOUND.resource);
    if ('sort' in supplied) {
      return supplied.sort === 'type' && supplied.type.kind === 'resource' ? supplied : undefined;
    }
    return {
      sort: 'type',
      type: { kind: 'resource', id: this.#reading.types.freshId(), importedAs: supplied },
    };
  }

  #instanceOf({ start, end, outer }: InstanceType, supplier: Supplier): Item {
    this.#reading.budget.spendOnDefinitions(end - start);
    const cursor = new ComponentCursor(this.#cursor.bytes, start);
    const reader = new DeclarationReader(cursor, new IndexSpaces(outer), this.#reading);
    return { sort: 'instance', exports: reader.#readMembers(supplier) };
  }

  /** Reads the body of an instance type, and gives its exports. */
  #readMembers(supplier: Supplier): Map<string, Item> {
    const exports = new Map<string, Item>();
    this.#reading.budget.nested(() =>
      this.#cursor.vector(() => this.#scope.add(this.#readMember(supplier, exports))),
    );
    checkDistinct(this.#cursor, exports.keys());
    return exports;
  }

  #readMember(supplier: Supplier, exports: Map<string, Item>): Item {
    const cursor = this.#cursor;
    switch (cursor.byte()) {
      case DECLARATION.coreType:
        return refuseCoreTypes();
      case DECLARATION.type:
        return { sort: 'type', type: this.readType() };
      case DECLARATION.alias: {
        const item = this.#scope.readAlias(cursor);
        const isAllowed = item.sort === 'type' || item.sort === 'instance';
        return isAllowed ? item : cursor.fail(`a type has an alias of a ${item.sort}`);
      }
      case DECLARATION.export: {
        const name = readExternName(cursor);
        const item = this.readDeclared(name, supplier);
        addNamed(cursor, exports, name, item);
        return item;
      }
      default:
        return cursor.unknown('declaration');
    }
  }
}
