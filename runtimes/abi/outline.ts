// What the link check knows of a module.
import { COMPONENT_TYPE_SECTION } from '../wasm/sections.js';
import type { ExternType, ModuleImport } from '../wasm/types.js';

/** Of a bare `WebAssembly.Module`, the engine tells no more than this. */
interface KindOnly {
  readonly kind: ExternType['kind'];
  readonly isKindOnly: true;
}

export interface OutlinedExport {
  readonly name: string;
  readonly type: ExternType | KindOnly;
}

export interface OutlinedImport extends OutlinedExport {
  readonly module: string;
}

/** The reader's `ModuleInfo` is one. */
export interface Outline {
  readonly imports: readonly OutlinedImport[];
  readonly exports: readonly OutlinedExport[];
  readonly worlds: readonly Uint8Array[];
}

export function isKnown(type: ExternType | KindOnly): type is ExternType {
  return !('isKindOnly' in type);
}

export function hasKnownType(entry: OutlinedImport): entry is ModuleImport {
  return isKnown(entry.type);
}

export function outlineOf(module: WebAssembly.Module): Outline {
  return {
    imports: WebAssembly.Module.imports(module).map(withKindOnly),
    exports: WebAssembly.Module.exports(module).map(withKindOnly),
    worlds: WebAssembly.Module.customSections(module, COMPONENT_TYPE_SECTION).map(
      (each) => new Uint8Array(each),
    ),
  };
}

function withKindOnly<Entry extends Pick<KindOnly, 'kind'>>(entry: Entry): Entry & { type: KindOnly } {
  return { ...entry, type: { kind: entry.kind, isKindOnly: true } };
}
