// The functions on handles to a component's private resources. A worker has these, and no more of gims/components.
import type { Guest } from '../abi/guest.js';
import { handlesOf } from '../abi/handles.js';
import type { LinkPlan } from '../abi/link.js';
import type { Resource } from '../abi/resources.js';
import type { CoreImports } from '../abi/start-up.js';
import { PRIVATE_MODULE } from './core-names.js';

export function bindPrivateImports(guest: Guest, plan: LinkPlan): CoreImports {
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
