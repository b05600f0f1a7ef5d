import type { WasiProvider } from '../../core/wasi-provider.js';
import { checkArray, checkText, refuse } from '../../core/options.js';
import type { WasiDirectory } from '../../wasi/options.js';
import type { WasiVersion } from '../../wasi/version.js';

/** `wasi` for modules of one version only, or of any if `version` is left out. */
export function forVersion(wasi: WasiProvider, version: WasiVersion | undefined): WasiProvider {
  if (version === undefined) return wasi;
  return {
    signature: (namespace, name) => (namespace === version ? wasi.signature(namespace, name) : undefined),
    open: (host) => wasi.open(host),
  };
}

/** Directories that the guest finds under their own paths. */
export function preopened(what: string, paths: readonly string[]): WasiDirectory[] {
  return checkArray(what, paths).map((host, index) => ({ host: checkText(`${what}[${index}]`, host) }));
}

/** An environment from `NAME=value` texts. */
export function parseVariables(what: string, variables: readonly string[]): Record<string, string> {
  const pairs = checkArray(what, variables).map((variable, index): [string, string] => {
    const text = checkText(`${what}[${index}]`, variable);
    const at = text.indexOf('=');
    return at > 0 ? [text.slice(0, at), text.slice(at + 1)] : refuse(`${what}[${index}]`, 'NAME=value', text);
  });
  return Object.fromEntries(pairs);
}
