// rustc tells its linker to leave symbols mangled, and engines show a module's names in stack traces as they are.
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { name } from '../../../runtimes/wasm/encode.js';
import { FUNCTION_NAMES } from '../../../runtimes/wasm/format.js';
import { Patcher } from '../../../runtimes/wasm/patcher.js';
import { readModule } from '../../../runtimes/wasm/reader.js';
import { readInput } from '../../support/files.js';

type Demangle = (symbol: string) => string;

interface DemanglerGlue extends WebAssembly.ModuleImports {
  readonly demangle_any: Demangle;
  readonly __wbg_set_wasm: (exports: WebAssembly.Exports) => void;
}

/** The package's entry point imports a `.wasm` file, which takes a bundler, so this joins its two halves. */
async function loadDemangler(): Promise<Demangle> {
  const pathOf = (file: string): string =>
    createRequire(import.meta.url).resolve(`gecko-profiler-demangle/${file}`);
  const glue = (await import(pathToFileURL(pathOf('index_bg.js')).href)) as DemanglerGlue;
  const { instance } = await WebAssembly.instantiate(readInput(pathOf('index_bg.wasm')), {
    './index_bg.js': glue,
  });
  glue.__wbg_set_wasm(instance.exports);
  return glue.demangle_any;
}

/** The module with its functions named as the source names them. */
export async function demangled(bytes: Uint8Array<ArrayBuffer>): Promise<Uint8Array<ArrayBuffer>> {
  try {
    const section = readModule(bytes).sections.find((each) => each.name === 'name');
    if (!section) return bytes;
    const demangle = await loadDemangler();
    const patcher = new Patcher(bytes, section.header + 1);
    patcher.number();
    patcher.sized(section.header + 1, () => {
      patcher.at = section.start;
      while (patcher.at < section.end) renameInSubsection(patcher, demangle);
    });
    return patcher.finish();
  } catch (error) {
    // What gims cannot read is left for whatever loads it to judge.
    if (error instanceof RangeError) return bytes;
    throw error;
  }
}

function renameInSubsection(patcher: Patcher, demangle: Demangle): void {
  if (patcher.byte() !== FUNCTION_NAMES) return patcher.skip(patcher.number());
  const sizeAt = patcher.at;
  patcher.number();
  patcher.sized(sizeAt, () =>
    patcher.vector(() => {
      patcher.number();
      const start = patcher.at;
      const symbol = patcher.name();
      if (/^_[RZ]/.test(symbol)) patcher.patch(name(demangle(symbol)), start, patcher.at);
    }),
  );
}
