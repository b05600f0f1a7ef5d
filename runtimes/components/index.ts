// `gims/components`: lets generated bindings load components.
import type { ComponentSupport, GuestModule } from '../abi/component-support.js';
import type { ContractDescription } from '../abi/description.js';
import type { Limits } from '../core/limits.js';
import { compileModule, compileModuleSync, isComponent } from '../core/module.js';
import type { Bytes } from '../core/source.js';
import { linkComponent } from './link/index.js';
import { planComponent } from './plan.js';
import { bindPrivateImports } from './private-imports.js';
import { withPrivateResources } from './private-resources.js';
import { readComponent } from './read/index.js';

/**
 * The value of the option `components`, with which `load`, `loadSync` and `compile` take any component that fits the
 * contract, as well as core modules. Without it, a component is a `compile` error.
 *
 * @example
 * const plugin = await load('tool.component.wasm', imports, { components, wasi: new Wasi(), gas: 1e8 });
 */
export const components: ComponentSupport = {
  async compile(bytes, limits, contract) {
    const linked = toCoreModule(bytes, limits, contract);
    return { ...(await compileModule(linked.bytes, limits)), ...linked };
  },
  compileSync(bytes, limits, contract) {
    const linked = toCoreModule(bytes, limits, contract);
    return { ...compileModuleSync(linked.bytes, limits), ...linked };
  },
  bindImports: bindPrivateImports,
};

function toCoreModule(
  bytes: Bytes,
  limits: Limits,
  contract: ContractDescription,
): Pick<GuestModule, 'bytes' | 'planLink'> {
  if (!isComponent(bytes)) return { bytes };
  const component = withPrivateResources(readComponent(bytes, limits), contract);
  return {
    bytes: linkComponent(component),
    planLink: (each, linked) => planComponent(each, component, linked),
  };
}
