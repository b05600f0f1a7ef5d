// What an instance of a component needs beyond a core module's. A worker has this, and no more of gims/components.
import { memoryOf, type Guest } from '../abi/guest.js';
import { handlesOf } from '../abi/handles.js';
import type { LinkPlan } from '../abi/link.js';
import type { Resource } from '../abi/resources.js';
import type { CoreImports } from '../abi/start-up.js';
import { PRIVATE_MODULE } from './core-names.js';

/** Returns the functions on handles to the component's private resources. */
export function bindComponent(guest: Guest, plan: LinkPlan): CoreImports {
  // Between UTF-8 and UTF-8 the Canonical ABI grows no block, and componentize-py's allocator traps if asked to.
  if (plan.isOfComponent) memoryOf(guest).allocatesOnce = true;
  const resources = new Map<string, Resource>();
  const functions: Record<string, (value: number) => unknown> = {};
  for (const { key } of plan.imports.filter(({ moduleKey }) => moduleKey === PRIVATE_MODULE)) {
    const [, verb, name = ''] = /^\[resource-(\w+)\](.*)$/.exec(key) ?? [];
    const resource = resources.get(name) ?? { name };
    resources.set(name, resource);
    const handles = handlesOf(guest);
    if (verb === 'new') functions[key] = (rep) => handles.new(resource, rep);
    else if (verb === 'rep') functions[key] = (handle) => handles.rep(resource, handle);
    else functions[key] = (handle) => handles.release(resource, handle);
  }
  return { [PRIVATE_MODULE]: functions };
}
