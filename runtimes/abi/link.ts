// Matches a module with a contract, once per compiled module.
import {
  findImportMismatches,
  importName,
  isWasiNamespace,
  Mismatches,
  satisfies,
  typeText,
} from '../core/link.js';
import { quoted } from '../core/text.js';
import { otherEncodingOf } from '../wasm/sections.js';
import type { ExternType } from '../wasm/types.js';
import type { ContractDescription, EntryDescription } from './description.js';
import {
  ALLOCATOR_NAMES,
  cleanUpName,
  contractFinder,
  exportFinder,
  FAILURE_NAMES,
  fingerprintsIn,
  INITIALIZER_NAMES,
  MEMORY_NAMES,
} from './names.js';
import { hasKnownType, isKnown, type Outline, type OutlinedExport, type OutlinedImport } from './outline.js';

/** One of the module's imports, and the keys under which the host has it. */
export interface LinkedImport {
  readonly wanted: OutlinedImport;
  readonly moduleKey: string;
  readonly key: string;
  readonly optional: boolean | undefined;
}

export interface LinkPlan {
  readonly mismatches: readonly string[];
  readonly imports: readonly LinkedImport[];
  /** Left for the `wasi` option to supply. */
  readonly wasiImports: readonly OutlinedImport[];
  /** The module's name for each export that it has, by the contract's link name or the ABI's. */
  readonly exports: ReadonlyMap<string, string>;
  /** The export or import that values cross in. */
  readonly memory: OutlinedExport | undefined;
  readonly isOfComponent?: boolean;
}

/** A fingerprint starts with this many digits that stand for the function's name. */
const NAME_DIGITS = 12;

export function planLink(contract: ContractDescription, outline: Outline): LinkPlan {
  return new Linker(contract, outline).plan();
}

function signature(params: readonly string[], results: readonly string[]): ExternType {
  return { kind: 'function', params, results };
}

class Linker {
  readonly #contract: ContractDescription;
  readonly #outline: Outline;
  readonly #exportsByName: ReadonlyMap<string, OutlinedExport>;
  /** Those in the module, by their first digits. */
  readonly #fingerprints: ReadonlyMap<string, string>;
  readonly #mismatches = new Mismatches();
  readonly #imports: LinkedImport[] = [];
  readonly #wasiImports: OutlinedImport[] = [];
  readonly #exports = new Map<string, string>();
  /** The module's exports that serve one of the contract's, with its link name. */
  readonly #taken = new Map<OutlinedExport, string>();
  // The first entry that needs each.
  #needsMemory: string | undefined;
  #needsAllocator: string | undefined;

  constructor(contract: ContractDescription, outline: Outline) {
    this.#contract = contract;
    this.#outline = outline;
    this.#exportsByName = new Map(outline.exports.map((entry) => [entry.name, entry]));
    const fingerprints = outline.exports.flatMap(({ name }) => fingerprintsIn(name));
    this.#fingerprints = new Map(fingerprints.map((each) => [each.slice(0, NAME_DIGITS), each]));
  }

  plan(): LinkPlan {
    this.#linkImports();
    this.#linkExports();
    this.#takeAbiFunction(INITIALIZER_NAMES, signature([], []));
    this.#takeAbiFunction(FAILURE_NAMES, signature([], ['i32']));
    this.#linkAllocator();
    const memory = this.#linkMemory();
    return {
      mismatches: this.#mismatches.list(),
      imports: this.#imports,
      wasiImports: this.#wasiImports,
      exports: this.#exports,
      memory,
    };
  }

  #linkImports(): void {
    const findModule = contractFinder(
      this.#contract.imports.map((module) => ({ ...module, findEntry: contractFinder(module.entries) })),
    );
    for (const wanted of this.#outline.imports) {
      const module = findModule(wanted.module);
      const entry = module?.findEntry(wanted.name);
      if (module && entry) {
        if (hasKnownType(wanted)) this.#mismatches.add(...findImportMismatches([wanted], () => entry.type));
        this.#imports.push({ wanted, moduleKey: module.key, key: entry.key, optional: entry.optional });
        this.#use(entry, importName(wanted));
      } else if (isWasiNamespace(wanted.module)) {
        this.#wasiImports.push(wanted);
      } else {
        this.#mismatches.add(`the module imports ${importName(wanted)}, which the contract does not have`);
      }
    }
  }

  #linkExports(): void {
    const findExport = exportFinder(this.#exportsByName);
    const matches = this.#contract.exports.map((entry) => ({ entry, found: findExport(entry) }));
    for (const { entry, found } of matches) if (found) this.#taken.set(found, entry.link);

    for (const { entry, found } of matches) {
      const { link, type } = entry;
      if (!found) {
        if (!entry.optional)
          this.#mismatches.add(`the module does not export ${quoted(link)}: ${typeText(type)}`);
        continue;
      }
      this.#take(link, type, found);
      if (type.kind !== 'function') continue;
      this.#linkCleanUp(link, found, signature(type.results, []));
      this.#use(entry, quoted(link));
    }
  }

  #linkCleanUp(link: string, owner: OutlinedExport, type: ExternType): void {
    const cleanUp = this.#exportsByName.get(cleanUpName(owner.name));
    if (!cleanUp) return;
    const rival = this.#taken.get(cleanUp);
    if (rival === undefined) return this.#take(`cabi_post_${link}`, type, cleanUp);
    this.#mismatches.add(
      `the export ${quoted(cleanUp.name)} could be the contract's ${quoted(rival)} or the clean-up of ${quoted(link)}`,
    );
  }

  #linkAllocator(): void {
    const type = signature(['i32', 'i32', 'i32', 'i32'], ['i32']);
    // WASI 0.2 may use it, and says so itself if it is missing.
    if (!this.#needsAllocator && this.#wasiImports.length === 0) return;
    if (!this.#takeAbiFunction(ALLOCATOR_NAMES, type) && this.#needsAllocator) {
      this.#mismatches.add(
        `the module does not export "cabi_realloc", the allocator that ${this.#needsAllocator} needs`,
      );
    }
  }

  #linkMemory(): OutlinedExport | undefined {
    const { exports, imports, worlds } = this.#outline;
    const memories = [...exports, ...imports].filter(({ type }) => type.kind === 'memory');
    const [memory = memories[0]] = MEMORY_NAMES.flatMap((each) =>
      memories.filter(({ name }) => name === each),
    );
    if (this.#needsMemory === undefined) return memory;
    if (!memory || ('is64' in memory.type && memory.type.is64)) {
      this.#mismatches.add(`the module does not export "memory" (32-bit), which ${this.#needsMemory} needs`);
    }
    const encoding = worlds.map(otherEncodingOf).find(Boolean);
    if (encoding) {
      this.#mismatches.add(
        `the module was built with string-encoding=${encoding}, but gims passes only utf8`,
      );
    }
    return memory;
  }

  /** Records it under the first of its `names`. Returns whether the module has it. */
  #takeAbiFunction(names: readonly [string, string], type: ExternType): boolean {
    const found = names
      .map((name) => this.#exportsByName.get(name))
      .find((each) => each && !this.#taken.has(each));
    if (found) this.#take(names[0], type, found);
    return found !== undefined;
  }

  #take(link: string, wanted: ExternType, { name, type }: OutlinedExport): void {
    this.#exports.set(link, name);
    if (isKnown(type) ? satisfies(type, wanted) : type.kind === wanted.kind) return;
    const actual = isKnown(type) ? typeText(type) : `a ${type.kind}`;
    this.#mismatches.add(
      `the module exports ${quoted(name)} as ${actual}, but it must be ${typeText(wanted)}`,
    );
  }

  #use({ needs, fingerprint }: EntryDescription, label: string): void {
    if (needs) this.#needsMemory ??= label;
    if (needs === 'allocator') this.#needsAllocator ??= label;
    const inModule = fingerprint && this.#fingerprints.get(fingerprint.slice(0, NAME_DIGITS));
    if (inModule && inModule !== fingerprint) {
      this.#mismatches.add(`${label} was built against another version of the contract, with other types`);
    }
  }
}
