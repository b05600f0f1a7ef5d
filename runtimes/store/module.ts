import { limitModule, limitModuleSync } from '../core/limited-module.js';
import { compileModule, compileModuleSync, type CoreModule } from '../core/module.js';
import { GimsError } from '../core/errors.js';
import { checkModuleSize, type Limits } from '../core/limits.js';
import { isUrl } from '../core/realm.js';
import { copyBytes, readSource, viewBytes, type Bytes } from '../core/source.js';
import { SHARED_COUNTING } from '../wasm/shared-counter.js';
import { Cursor } from '../wasm/cursor.js';
import { formatExtern } from '../wasm/types.js';
import { seal, unseal } from './envelope.js';
import { checkInstance, checkName, wrongValue } from './refusal.js';
import { closedError } from './owner.js';
import { Store } from './store.js';
import { typeOf, type ExportType, type ExternType, type ImportType } from './types.js';
import { wat2wasm } from './wat.js';

export type ModuleBytes = ArrayBufferLike | ArrayBufferView;

/** All that an open module holds. */
export class ModuleContents {
  readonly core: CoreModule;
  readonly imports: readonly ImportType[];
  readonly exports: readonly ExportType[];
  readonly exportTypes: ReadonlyMap<string, ExternType>;

  constructor(core: CoreModule) {
    const { imports, exports } = core.info;
    this.core = core;
    this.imports = frozen(imports.map(({ module, name, type }) => ({ module, name, type: typeOf(type) })));
    this.exports = frozen(exports.map(({ name, type }) => ({ name, type: typeOf(type) })));
    this.exportTypes = new Map(this.exports.map(({ name, type }) => [name, type]));
  }
}

/** Calls are checked against these types, so a caller must not be able to change them. */
function frozen<Entry extends { type: ExternType }>(entries: Entry[]): readonly Entry[] {
  for (const entry of entries) Object.freeze(Object.freeze(entry).type);
  return Object.freeze(entries);
}

function isText(bytes: Bytes): boolean {
  return /^\s*(\(|;;)/.test(new TextDecoder().decode(bytes.subarray(0, 4096)));
}

function binaryOf(source: unknown, limits: Limits): Bytes {
  if (typeof source !== 'string') return copyBytes(source, limits);
  const advice = 'convert WebAssembly text with `await wat2wasm(text)`, or read a file first';
  throw new GimsError('argument', `expected a module's bytes, got a string: ${advice}`);
}

/**
 * Compiled code, from which any number of instances can be made. Compiling is the slow step, so keep the
 * module if you need more than one.
 *
 * @example
 * const module = await Module.fromFile(new Store({ timeoutMs: 1000 }), 'sum.wasm');
 * const instance = new Instance(module);
 */
export class Module {
  /** The store whose limits its instances run under. */
  readonly store: Store;
  #contents: ModuleContents | undefined;

  /** Compiles a binary module and waits for it. Browsers limit the size of that on the main thread. */
  constructor(store: Store, bytes: ModuleBytes);
  /** @internal */
  constructor(store: Store, contents: ModuleContents);
  constructor(store: Store, source: ModuleBytes | ModuleContents) {
    const { limits, signatures } = checkInstance('store', store, Store).budget;
    this.store = store;
    this.#contents =
      source instanceof ModuleContents
        ? source
        : new ModuleContents(compileModuleSync(binaryOf(source, limits), limits));
    // The result is cached for instances; a module that cannot run under the limits is refused now.
    limitModuleSync(this.#contents.core, limits, SHARED_COUNTING);
    for (const signature of this.#contents.core.info.types) {
      if (signature.kind === 'function') signatures.set(formatExtern(signature), signature);
    }
  }

  /** Whether `bytes` are a valid binary module. */
  static validate(store: Store, bytes: ModuleBytes): boolean {
    checkInstance('store', store, Store);
    return WebAssembly.validate(binaryOf(bytes, { maxModuleBytes: Infinity }));
  }

  /** Compiles in the background. A string is WebAssembly text; bytes and responses may be text or binary. */
  static async compile(
    store: Store,
    source: ModuleBytes | string | Response | Promise<Response>,
  ): Promise<Module> {
    const { limits } = checkInstance('store', store, Store).budget;
    if (typeof source !== 'string') return Module.#build(store, await readSource(source, limits));
    checkModuleSize(source.length, limits);
    return Module.#build(store, await wat2wasm(source));
  }

  /** Reads and compiles a `.wasm` or `.wat` file, from a path or a URL. */
  static async fromFile(store: Store, path: string | URL): Promise<Module> {
    const { limits } = checkInstance('store', store, Store).budget;
    if (typeof path !== 'string' && !isUrl(path)) throw wrongValue('path', 'a string or a URL', path);
    return Module.#build(store, await readSource(path, limits), String(path));
  }

  static async #build(store: Store, bytes: Bytes, file?: string): Promise<Module> {
    const binary = isText(bytes) ? await wat2wasm(bytes, file === undefined ? {} : { file }) : bytes;
    const core = await compileModule(binary, store.budget.limits);
    await limitModule(core, store.budget.limits, SHARED_COUNTING);
    return new Module(store, new ModuleContents(core));
  }

  /** Reads what `serialize` wrote and compiles it again. Anything cut short, altered or newer is refused. */
  static deserialize(store: Store, serialized: ModuleBytes): Module {
    const { limits } = checkInstance('store', store, Store).budget;
    return new Module(store, unseal(viewBytes(serialized), limits));
  }

  /** The name in the module's `name` section: the `$name` of its text. */
  get name(): string | undefined {
    const [section] = this.customSections('name');
    if (section?.[0] !== 0) return undefined;
    try {
      const cursor = new Cursor(section, 1);
      cursor.number();
      return cursor.name();
    } catch {
      // A damaged custom section does not make a module invalid.
      return undefined;
    }
  }

  /** What the module needs, in its own order. */
  get imports(): readonly ImportType[] {
    return this.contents.imports;
  }

  /** What the module offers, in its own order. */
  get exports(): readonly ExportType[] {
    return this.contents.exports;
  }

  /** A copy of each custom section of that name, in order. */
  customSections(name: string): Uint8Array<ArrayBuffer>[] {
    const { bytes, info } = this.contents.core;
    checkName('name', name);
    return info.sections
      .filter((section) => section.name === name)
      .map(({ start, end }) => new Uint8Array(bytes.subarray(start, end)));
  }

  /** The module in a versioned, checksummed envelope. It holds no machine code, and saves no compile time. */
  serialize(): Uint8Array<ArrayBuffer> {
    return seal(this.contents.core.bytes);
  }

  /** Lets go of the code and bytes. Instances that were made from it keep working. */
  close(): void {
    this.#contents = undefined;
  }

  /** Calls `close` at the end of a `using` declaration's scope. */
  [Symbol.dispose](): void {
    this.close();
  }

  /** @internal */
  get contents(): ModuleContents {
    if (!this.#contents) throw closedError('module');
    return this.#contents;
  }
}
