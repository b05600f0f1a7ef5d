// From an ImportObject to what the engine takes.
import {
  findImportMismatches,
  importName,
  isWasiNamespace,
  linkError,
  Mismatches,
  typeText,
} from '../core/link.js';
import type { WasiFunction, WasiProvider } from '../core/wasi-provider.js';
import type { ModuleImport } from '../wasm/types.js';
import type { Budget } from './budget.js';
import type { Extern } from './exports.js';
import { ExternBase } from './extern.js';
import { Func, importHost, Untyped, type Importer } from './func.js';
import type { ImportObject } from './import-object.js';
import type { ModuleContents } from './module.js';
import type { Callable } from './trampoline.js';
import { suitsJavaScript, type FunctionType, type ImportType } from './types.js';
import { WasiSessions } from './wasi-sessions.js';

type Found = ReturnType<ImportObject['find']>;

const isExtern = (found: Found): found is Extern => found instanceof ExternBase;

function offerOf(found: Found, entry: ModuleImport): ModuleImport['type'] | undefined {
  if (isExtern(found)) return found.offer();
  if (!(found instanceof Untyped)) return found?.signature(entry.module, entry.name);
  return entry.type.kind === 'function' ? entry.type : { kind: 'function', params: [], results: [] };
}

/** What rules out an import whose type fits. */
function objectionTo(found: Found, { type }: ImportType, budget: Budget): string | undefined {
  if (isExtern(found) && found.owner.closed) return 'what the host has for it is closed';
  const foreign = isExtern(found) && !found.owner.budget.mixesWith(budget);
  const otherStore = 'it comes from another store, and gas and time are counted within one store';
  if (type.kind === 'function') {
    if (suitsJavaScript(type) || (found instanceof Func && found.isDirectFrom(budget))) return undefined;
    return foreign ? otherStore : 'JavaScript cannot pass or receive such values';
  }
  const held = type.kind === 'table' ? type.element : type.kind === 'global' ? type.value : 'i32';
  return foreign && held.includes('ref') && !held.includes('extern') ? otherStore : undefined;
}

/** Throws one `link` error with the mismatches. */
export function checkLinks(
  module: ModuleContents,
  imports: ImportObject,
  budget: Budget,
  wasiAdvice: string,
): void {
  // The engine takes one value for a name, however often the module imports it.
  const firstTypes = new Map<Untyped, ImportType['type']>();
  const secondSignature = (found: Found, { type }: ImportType): string | undefined => {
    if (!(found instanceof Untyped)) return undefined;
    const first = firstTypes.get(found);
    if (!first) firstTypes.set(found, type);
    return first && String(first) !== String(type) ? `also as ${typeText(first.describe())}` : undefined;
  };
  const objections = new Mismatches();
  for (const entry of module.imports) {
    const found = imports.find(entry.module, entry.name);
    const objection = found && (objectionTo(found, entry, budget) ?? secondSignature(found, entry));
    if (objection) {
      objections.add(
        `the module imports ${importName(entry)} as ${typeText(entry.type.describe())}, but ${objection}`,
      );
    }
  }
  const offer = (entry: ModuleImport): ModuleImport['type'] | undefined => {
    const found = imports.find(entry.module, entry.name);
    return isExtern(found) && found.owner.closed ? entry.type : offerOf(found, entry);
  };
  const needsWasi = (entry: ModuleImport): boolean =>
    !imports.hasWasi && isWasiNamespace(entry.module) && !offer(entry);
  const wanted = module.core.info.imports;
  const mismatches = [
    ...(wanted.some(needsWasi) ? [`the module needs WASI: ${wasiAdvice}`] : []),
    ...findImportMismatches(
      wanted.filter((entry) => !needsWasi(entry)),
      offer,
    ),
    ...objections.list(),
  ];
  if (mismatches.length > 0) throw linkError(mismatches);
}

export function bindImports(
  module: ModuleContents,
  imports: ImportObject,
  importer: Importer,
): WebAssembly.Imports {
  const { owner } = importer;
  let wasi: WasiSessions | undefined;
  const wasiFunction = (provider: WasiProvider, entry: ImportType): WasiFunction | undefined =>
    (wasi ??= new WasiSessions(importer)).functionFor(provider, entry);

  const bind = (entry: ImportType): unknown => {
    const found = imports.find(entry.module, entry.name) as NonNullable<Found>;
    const label = (): string => `the import ${importName(entry)}`;
    if (found instanceof Func) return found.asImport(importer, label);
    if (isExtern(found)) return found.raw();
    const run = found instanceof Untyped ? found.host(importer) : wasiFunction(found, entry);
    return importHost(run as Callable, entry.type as FunctionType, owner, label);
  };

  // Without prototypes, `__proto__` and `constructor` are names like any other.
  const bound = Object.create(null) as Record<string, Record<string, unknown>>;
  for (const entry of module.imports) {
    (bound[entry.module] ??= Object.create(null) as Record<string, unknown>)[entry.name] ??= bind(entry);
  }
  return bound as WebAssembly.Imports;
}
