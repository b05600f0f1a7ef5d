import {
  prepare,
  prepareSync,
  type AnySource,
  type AnySyncSource,
  type Compiled,
  type Options,
} from './compiled.js';
import type { ContractDescription } from './description.js';
import { assertLinks } from './host-check.js';
import type { Plugin } from './plugin.js';
import { StartUp, type Bindings } from './start-up.js';

export async function compilePlugin(
  contract: ContractDescription,
  source: AnySource,
  options?: Options,
): Promise<Compiled> {
  const compiled = await prepare(contract, source, options);
  assertLinks(compiled);
  await compiled.limited();
  return compiled;
}

export async function loadPlugin<Imports, Exports>(
  bindings: Bindings<Imports, Exports>,
  source: AnySource,
  host: Imports,
  options?: Options,
): Promise<Plugin<Exports>> {
  const compiled = await prepare(bindings, source, options);
  const module = await compiled.limited();
  const startUp = new StartUp(bindings, compiled, host);
  try {
    return startUp.finish(await WebAssembly.instantiate(module, startUp.imports));
  } catch (error) {
    throw startUp.fail(error);
  }
}

export function loadPluginSync<Imports, Exports>(
  bindings: Bindings<Imports, Exports>,
  source: AnySyncSource,
  host: Imports,
  options?: Options,
): Plugin<Exports> {
  const compiled = prepareSync(bindings, source, options);
  const module = compiled.limitedSync();
  const startUp = new StartUp(bindings, compiled, host);
  try {
    return startUp.finish(new WebAssembly.Instance(module, startUp.imports));
  } catch (error) {
    throw startUp.fail(error);
  }
}
