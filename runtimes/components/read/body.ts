// Reads a component's sections, and so instantiates it, though no code runs.
import type { Bytes } from '../../core/source.js';
import { readSections } from '../../wasm/sections.js';
import type { Section } from '../../wasm/types.js';
import { I32 } from '../../wasm/format.js';
import type { ComponentInstance, GuestResource } from '../model.js';
import { CanonReader, signature } from './canon.js';
import { checkedFunction, readCoreInstance } from './core-instances.js';
import type { CoreModules } from './core-modules.js';
import { ComponentCursor } from './cursor.js';
import { DeclarationReader, withName, type Reading, type Supplier } from './declarations.js';
import { addNamed, checkDistinct, readExternName, readNamed } from './names.js';
import {
  isCoreItem,
  readSort,
  refuseCoreTypes,
  refuseValues,
  IndexSpaces,
  type Item,
  type Surroundings,
} from './index-spaces.js';

/** `\0asm`, the version and the layer. */
const HEADER = [0x00, 0x61, 0x73, 0x6d, 0x0d, 0x00, 0x01, 0x00];

const SECTION = {
  custom: 0,
  coreModule: 1,
  coreInstance: 2,
  coreType: 3,
  component: 4,
  instance: 5,
  alias: 6,
  type: 7,
  canon: 8,
  start: 9,
  import: 10,
  export: 11,
  value: 12,
};
/** What is counted for a section whose contents are not read here. */
const SECTION_BYTES = 8;

const INSTANTIATE = 0;
const FROM_EXPORTS = 1;
const RESOURCE_TYPE = 0x3f;

export interface FileReading extends Reading {
  readonly bytes: Bytes;
  readonly modules: CoreModules;
  /** All so far, the outermost first. */
  readonly instances: ComponentInstance[];
}

export class BodyReader {
  readonly imports = new Map<string, Item>();
  readonly exports = new Map<string, Item>();
  readonly #instance: ComponentInstance = { coreInstances: [], canonFunctions: [] };
  readonly #file: FileReading;
  readonly #supplier: Supplier;
  readonly #scope: IndexSpaces;

  /** `supplier` gives the component's imports. */
  constructor(file: FileReading, supplier: Supplier, outer?: Surroundings) {
    this.#file = file;
    this.#supplier = supplier;
    this.#scope = new IndexSpaces(outer);
    file.instances.push(this.#instance);
  }

  read(start: number, end: number): this {
    const { bytes, budget } = this.#file;
    const cursor = new ComponentCursor(bytes.subarray(0, end), start);
    if (!HEADER.every((byte) => cursor.accept(byte)))
      cursor.fail('the header is not of the version that gims reads');
    for (const section of readSections(bytes.subarray(start, end))) {
      budget.spendOnDefinitions(SECTION_BYTES + (section.name?.length ?? 0));
      this.#readSection(
        section,
        new ComponentCursor(bytes.subarray(0, start + section.end), start + section.header),
      );
    }
    cursor.at = end;
    checkDistinct(cursor, this.imports.keys());
    checkDistinct(cursor, this.exports.keys());
    return this;
  }

  /** `cursor` is at the section's id, and ends with it. */
  #readSection({ id }: Section, cursor: ComponentCursor): void {
    const { bytes, budget, modules } = this.#file;
    const scope = this.#scope;
    cursor.byte();
    cursor.number();
    const [start, end] = [cursor.at, cursor.bytes.length];
    if (id === SECTION.custom) {
      cursor.name();
    } else if (id === SECTION.coreModule) {
      scope.add({ sort: 'core module', module: modules.read(bytes.subarray(start, end), start) });
    } else if (id === SECTION.component) {
      scope.add({ sort: 'component', body: { start, end, outer: scope.surroundings() } });
    } else {
      const readEntry = this.#entryReader(id, cursor);
      budget.spendOnDefinitions(end - start);
      cursor.vector(() => scope.add(readEntry()));
      if (cursor.at < end) cursor.fail('a section has bytes left over');
    }
  }

  #entryReader(id: number, cursor: ComponentCursor): () => Item {
    const { budget, modules } = this.#file;
    const scope = this.#scope;
    const declarations = new DeclarationReader(cursor, scope, this.#file);
    switch (id) {
      case SECTION.coreInstance:
        return () => {
          budget.spend('instances');
          return { sort: 'core instance', exports: readCoreInstance(cursor, scope, this.#instance, modules) };
        };
      case SECTION.instance:
        return () => {
          budget.spend('instances');
          return { sort: 'instance', exports: this.#readInstance(cursor) };
        };
      case SECTION.alias:
        return () => scope.readAlias(cursor);
      case SECTION.type:
        return () => ({
          sort: 'type',
          type: cursor.accept(RESOURCE_TYPE) ? this.#readResource(cursor) : declarations.readType(),
        });
      case SECTION.canon:
        return () => new CanonReader(cursor, scope, this.#instance, modules).read();
      case SECTION.import:
        return () => this.#readImport(cursor, declarations);
      case SECTION.export:
        return () => this.#readExport(cursor, declarations);
      case SECTION.coreType:
        return refuseCoreTypes;
      case SECTION.start:
      case SECTION.value:
        return refuseValues();
      default:
        return cursor.fail(`a section has the unknown id ${id}`);
    }
  }

  #readInstance(cursor: ComponentCursor): ReadonlyMap<string, Item> {
    if (cursor.accept(FROM_EXPORTS)) {
      const exports = readNamed(cursor, () => [readExternName(cursor), this.#readItem(cursor)]);
      checkDistinct(cursor, exports.keys());
      return exports;
    }
    cursor.expect(INSTANTIATE);
    const { start, end, outer } = this.#scope.read(cursor, 'component').body;
    const args = readNamed(cursor, () => [cursor.name(), this.#readItem(cursor)]);
    const reader = new BodyReader(this.#file, (name) => args.get(name), outer);
    return this.#file.budget.nested(() => reader.read(start, end)).exports;
  }

  #readResource(cursor: ComponentCursor): GuestResource {
    cursor.expect(I32);
    const given = cursor.optional(() => this.#scope.read(cursor, 'core function'));
    const destructor = given && checkedFunction(cursor, given, signature(['i32']), 'a destructor');
    return { kind: 'resource', id: this.#file.types.freshId(), owner: this.#instance, destructor };
  }

  #readImport(cursor: ComponentCursor, declarations: DeclarationReader): Item {
    const name = readExternName(cursor);
    const item = declarations.readDeclared(name, this.#supplier);
    addNamed(cursor, this.imports, name, item);
    return item;
  }

  #readExport(cursor: ComponentCursor, declarations: DeclarationReader): Item {
    const name = readExternName(cursor);
    const given = this.#readItem(cursor);
    const item = cursor.optional(() => declarations.readDeclared(name, () => given)) ?? withName(given, name);
    addNamed(cursor, this.exports, name, item);
    return item;
  }

  /** Reads a sort and an index, of what may pass between components. */
  #readItem(cursor: ComponentCursor): Item {
    const item = this.#scope.read(cursor, readSort(cursor));
    const isPrivate = isCoreItem(item) || item.sort === 'core instance';
    return isPrivate ? cursor.fail(`a ${item.sort} leaves its component`) : item;
  }
}
