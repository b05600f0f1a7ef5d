// `gims/components`: lets generated bindings load components.
import type { ComponentSupport, GuestModule } from '../abi/component-support.js';
import type { ContractDescription } from '../abi/description.js';
import type { Limits } from '../core/limits.js';
import { compileModule, compileModuleSync, isComponent } from '../core/module.js';
import type { Bytes } from '../core/source.js';
import { linkComponent, type LinkedModule } from './link/index.js';
import { planComponent } from './plan.js';
import { bindComponent } from './bind.js';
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
    if (!isComponent(bytes)) return compileModule(bytes, limits);
    const linked = toCoreModule(bytes, limits, contract);
    return { ...(await compileModule(linked.bytes)), ...linked };
  },
  compileSync(bytes, limits, contract) {
    if (!isComponent(bytes)) return compileModuleSync(bytes, limits);
    const linked = toCoreModule(bytes, limits, contract);
    return { ...compileModuleSync(linked.bytes), ...linked };
  },
  bindImports: bindComponent,
};

/** Reading refuses what would cost too much to compile under `limits`, so compiling need not look again. */
function toCoreModule(
  bytes: Bytes,
  limits: Limits,
  contract: ContractDescription,
): LinkedModule & Pick<GuestModule, 'planLink'> {
  const component = withPrivateResources(readComponent(bytes, limits), contract);
  return { ...linkComponent(component), planLink: (each, linked) => planComponent(each, component, linked) };
}
