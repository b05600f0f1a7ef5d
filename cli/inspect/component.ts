import { importNameOf, exportNameOf, type ImportName } from '../../runtimes/components/core-names.js';
import { readComponent } from '../../runtimes/components/read/index.js';
import { isWasiNamespace } from '../../runtimes/core/link.js';
import type { Bytes } from '../../runtimes/core/source.js';
import type { MemoryDescription } from '../../runtimes/wasm/types.js';
import { commandEntryOf, worldNameFor } from '../world/index.js';
import { worldText } from '../world/wit.js';

/** What `gims inspect --json` prints for a component. */
export interface ComponentReport {
  /** In bytes. */
  readonly size: number;
  readonly component: { readonly coreModules: number; readonly coreInstances: number };
  readonly wasi: {
    readonly version: '0.2';
    readonly kind: 'command' | 'reactor';
    readonly interfaces: readonly string[];
  } | null;
  /** Functions only, by the names that they link under. `wit` has their types. */
  readonly imports: readonly ImportName[];
  readonly exports: readonly { readonly name: string }[];
  readonly memories: readonly MemoryDescription[];
  readonly wit: string;
}

export function reportOnComponent(bytes: Bytes, path: string): ComponentReport {
  const component = readComponent(bytes);
  const { coreInstances } = component;
  const imports = component.imports.map(({ importedAs }) => importNameOf(importedAs));
  const interfaces = [...new Set(imports.map(({ module }) => module))].filter(isWasiNamespace);
  const kind = commandEntryOf(component) ? 'command' : 'reactor';
  return {
    size: bytes.length,
    component: {
      coreModules: new Set(coreInstances.map(({ module }) => module)).size,
      coreInstances: coreInstances.length,
    },
    wasi: interfaces.length > 0 || kind === 'command' ? { version: '0.2', kind, interfaces } : null,
    imports,
    exports: component.exports.map(({ exportedAs }) => ({ name: exportNameOf(exportedAs) })),
    memories: coreInstances.flatMap(({ module: { info } }) =>
      info.memories.slice(info.imports.filter(({ type }) => type.kind === 'memory').length),
    ),
    wit: worldText(component, worldNameFor(path)),
  };
}
