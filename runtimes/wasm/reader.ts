// Reads what a module imports and exports, with the types that Node 20 does not reflect.
// It does not validate: it skips code bodies, and checks only that it stays in bounds.
import { MAX_SIGNATURE_VALUES } from '../core/bounds.js';
import { refuseModule } from '../core/limits.js';
import { Cursor } from './cursor.js';
import * as format from './format.js';
import { readExpression } from './instructions.js';
import { readSections, readWorlds } from './sections.js';
import type {
  DefinedType,
  ExternType,
  FunctionSignature,
  GlobalDescription,
  MemoryDescription,
  ModuleExport,
  ModuleImport,
  ModuleInfo,
  Section,
  SizeLimits,
  TableDescription,
  ValueType,
} from './types.js';

/** These two bytes open a table that has an initial value. */
export const TABLE_WITH_VALUE = [0x40, 0x00] as const;

type IndexSpaces = [
  FunctionSignature[],
  TableDescription[],
  MemoryDescription[],
  GlobalDescription[],
  FunctionSignature[],
];

export function readModule(bytes: Uint8Array): ModuleInfo {
  return new ModuleReader(bytes).read();
}

class ModuleReader {
  readonly #cursor: Cursor;
  readonly #sections: readonly Section[];
  readonly #types: DefinedType[] = [];
  /** The functions, tables, memories, globals and tags, each list at the number of its kind. */
  readonly #indexSpaces: IndexSpaces = [[], [], [], [], []];
  readonly #tagTypes = new Map<FunctionSignature, FunctionSignature>();
  #signatureValues = 0;

  constructor(bytes: Uint8Array) {
    this.#cursor = new Cursor(bytes, 0);
    this.#sections = readSections(bytes);
  }

  read(): ModuleInfo {
    const cursor = this.#cursor;
    this.#entries(format.TYPE_SECTION, () => {
      const add = (): number => this.#types.push(this.#definedType());
      if (cursor.accept(format.RECURSIVE_GROUP)) cursor.vector(add);
      else add();
      if (this.#types.length > format.MAX_ENTRIES) cursor.unknown();
    });
    const imports = this.#entries(format.IMPORT_SECTION, () => this.#import());
    this.#entries(format.FUNCTION_SECTION, () => this.#declare(format.FUNCTION_KIND));
    this.#entries(format.TABLE_SECTION, () => {
      const hasValue = TABLE_WITH_VALUE.every((byte) => cursor.accept(byte));
      this.#declare(format.TABLE_KIND);
      if (hasValue) readExpression(cursor);
    });
    this.#entries(format.MEMORY_SECTION, () => this.#declare(format.MEMORY_KIND));
    this.#entries(format.TAG_SECTION, () => this.#declare(format.TAG_KIND));
    this.#entries(format.GLOBAL_SECTION, () => {
      this.#declare(format.GLOBAL_KIND);
      readExpression(cursor);
    });
    const exports = this.#entries(format.EXPORT_SECTION, () => this.#export());
    const [functions, tables, memories, globals, tags] = this.#indexSpaces;
    return {
      imports,
      exports,
      functions,
      tables,
      memories,
      globals,
      tags,
      types: this.#types,
      sections: this.#sections,
      worlds: readWorlds(cursor.bytes, this.#sections),
    };
  }

  #entries<Entry>(sectionId: number, read: () => Entry): Entry[] {
    const section = this.#sections.find(({ id }) => id === sectionId);
    if (!section) return [];
    this.#cursor.at = section.start;
    return this.#cursor.vector(read);
  }

  #import(): ModuleImport {
    const cursor = this.#cursor;
    return { module: cursor.name(), name: cursor.name(), type: this.#declare(cursor.byte()) };
  }

  #export(): ModuleExport {
    const cursor = this.#cursor;
    const name = cursor.name();
    const space = this.#indexSpace(cursor.byte());
    const index = cursor.number();
    return { name, type: space[index] ?? cursor.unknown(), index };
  }

  /** Reads the type of a function, table, memory, global or tag, and gives it the next index of its kind. */
  #declare(kind: number): ExternType {
    const type = this.#externType(kind);
    this.#indexSpace(kind).push(type);
    return type;
  }

  #indexSpace(kind: number): ExternType[] {
    return this.#indexSpaces[kind] ?? this.#cursor.unknown();
  }

  #externType(kind: number): ExternType {
    const cursor = this.#cursor;
    switch (kind) {
      case format.FUNCTION_KIND:
        return this.#signature();
      case format.TABLE_KIND:
        return { kind: 'table', element: cursor.valueType(), ...readLimits(cursor) };
      case format.MEMORY_KIND:
        return { kind: 'memory', ...readLimits(cursor) };
      case format.GLOBAL_KIND:
        return { kind: 'global', value: cursor.valueType(), mutable: (cursor.byte() & format.MUTABLE) !== 0 };
      case format.TAG_KIND:
        return this.#tagType();
      default:
        return cursor.unknown();
    }
  }

  #signature(): FunctionSignature {
    const type = this.#types[this.#cursor.number()];
    return type?.kind === 'function' ? type : this.#cursor.unknown();
  }

  /** Tags of one type share an object, as functions do. */
  #tagType(): FunctionSignature {
    // An attribute, which is always 0.
    this.#cursor.byte();
    const signature = this.#signature();
    const type = this.#tagTypes.get(signature) ?? { ...signature, kind: 'tag' };
    this.#tagTypes.set(signature, type);
    return type;
  }

  #definedType(): DefinedType {
    const cursor = this.#cursor;
    if (cursor.accept(format.SUBTYPE) || cursor.accept(format.FINAL_SUBTYPE))
      cursor.vector(() => cursor.number());
    const skipField = (): void => {
      cursor.valueType();
      cursor.byte();
    };
    switch (cursor.byte()) {
      case format.FUNCTION_TYPE:
        return { kind: 'function', params: this.#valueTypes(), results: this.#valueTypes() };
      case format.STRUCT_TYPE:
        return { kind: 'struct', fieldCount: cursor.vector(skipField).length };
      case format.ARRAY_TYPE:
        skipField();
        return { kind: 'array' };
      default:
        return cursor.unknown();
    }
  }

  #valueTypes(): ValueType[] {
    const types = this.#cursor.vector(() => this.#cursor.valueType());
    this.#signatureValues += types.length;
    if (this.#signatureValues <= MAX_SIGNATURE_VALUES) return types;
    return refuseModule(`more than ${MAX_SIGNATURE_VALUES} parameters and results in its types`);
  }
}

export function readLimits(cursor: Cursor): SizeLimits {
  const flags = cursor.byte();
  // Such as a page size of its own, which would make every count of bytes wrong.
  if (flags & ~(format.HAS_MAXIMUM | format.IS_SHARED | format.IS_64_BIT)) cursor.unknown();
  return {
    min: cursor.number(),
    max: flags & format.HAS_MAXIMUM ? cursor.number() : undefined,
    shared: (flags & format.IS_SHARED) !== 0,
    is64: (flags & format.IS_64_BIT) !== 0,
  };
}
