import type { OutlinedImport } from '../../runtimes/abi/outline.js';
import { leb, name as encoded } from '../../runtimes/wasm/encode.js';
import * as format from '../../runtimes/wasm/format.js';
import { Patcher } from '../../runtimes/wasm/patcher.js';
import { COMPONENT_TYPE_SECTION } from '../../runtimes/wasm/sections.js';
import type { ModuleExport, ModuleInfo } from '../../runtimes/wasm/types.js';

const KIND_CODES = {
  function: format.FUNCTION_KIND,
  table: format.TABLE_KIND,
  memory: format.MEMORY_KIND,
  global: format.GLOBAL_KIND,
  tag: format.TAG_KIND,
};

export interface Renaming {
  /** An import that is not here keeps its name. */
  readonly imports: ReadonlyMap<OutlinedImport, { readonly module: string; readonly name: string }>;
  /** All the exports of the new module. */
  readonly exports: readonly ModuleExport[];
}

/** For a module that imports only functions. Also drops any WIT that wit-bindgen embedded: ours replaces it. */
export function renameModule(
  bytes: Uint8Array,
  info: ModuleInfo,
  { imports, exports }: Renaming,
): Uint8Array {
  const patcher = new Patcher(bytes, 0);
  for (const { id, name, header, start, end } of info.sections) {
    patcher.at = start;
    if (name?.startsWith(COMPONENT_TYPE_SECTION)) {
      patcher.patch([], header, end);
    } else if (id === format.IMPORT_SECTION) {
      patcher.sized(header + 1, () => {
        patcher.number();
        for (const entry of info.imports) {
          const from = patcher.at;
          const written = { module: patcher.name(), name: patcher.name() };
          const { module, name } = imports.get(entry) ?? written;
          patcher.patch([encoded(module), encoded(name)], from, patcher.at);
          patcher.skip(1);
          patcher.number();
        }
      });
    } else if (id === format.EXPORT_SECTION) {
      patcher.sized(header + 1, () => {
        const entries = exports.map(({ name, type, index }) => [
          encoded(name),
          KIND_CODES[type.kind],
          leb(index),
        ]);
        patcher.patch([leb(entries.length), entries], start, (patcher.at = end));
      });
    }
  }
  return patcher.finish();
}
