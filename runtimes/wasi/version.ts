/**
 * A version of WASI, by the name that modules import it under: preview 1, or the snapshot before it.
 *
 * @example
 * const version: WasiVersion | undefined = wasiVersionOf(module);
 */
export type WasiVersion = 'wasi_snapshot_preview1' | 'wasi_unstable';

const VERSIONS: readonly WasiVersion[] = ['wasi_snapshot_preview1', 'wasi_unstable'];

export function isWasiVersion(namespace: string): namespace is WasiVersion {
  return VERSIONS.some((version) => version === namespace);
}

/**
 * The version of WASI that a module imports, if any; the newer one if it imports both.
 *
 * @example
 * const imports = new ImportObject();
 * if (wasiVersionOf(module)) imports.extend(new Wasi());
 */
export function wasiVersionOf(
  module: WebAssembly.Module | { readonly imports: readonly { readonly module: string }[] },
): WasiVersion | undefined {
  const imports = 'imports' in module ? module.imports : WebAssembly.Module.imports(module);
  return VERSIONS.find((version) => imports.some((entry) => entry.module === version));
}
