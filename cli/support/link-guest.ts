import type { ContractDescription } from '../../runtimes/abi/description.js';
import { planLink, type LinkPlan } from '../../runtimes/abi/link.js';
import { components } from '../../runtimes/components/index.js';
import type { Bytes } from '../../runtimes/core/source.js';
import type { ModuleInfo } from '../../runtimes/wasm/types.js';

/** Matches a core module or a component with a contract, as its bindings would. */
export async function linkGuest(
  bytes: Bytes,
  contract: ContractDescription,
): Promise<{ info: ModuleInfo; plan: LinkPlan }> {
  const { info, planLink: plan = planLink } = await components.compile(bytes, {}, contract);
  return { info, plan: plan(contract, info) };
}
