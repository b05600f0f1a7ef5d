import { describeContract } from '../../generator/host/descriptor.js';
import type { LinkPlan } from '../../runtimes/abi/link.js';
import { cleanUpName } from '../../runtimes/abi/names.js';
import type { ModuleExport, ModuleInfo } from '../../runtimes/wasm/types.js';
import type { Contract, GuestResource } from '../../spec/model.js';
import { guestResourceLinks } from '../../spec/resources.js';
import { isFunction } from '../../spec/types.js';
import {
  isInGuestInterface,
  witEntryName,
  witExportName,
  witGuestResourceLinks,
  witModuleName,
} from '../../spec/wit-names.js';
import type { Renaming } from './rename.js';

/**
 * What a guest's imports and exports must be called for jco to match them with the world. `quiet` lists the
 * exports that may not call out. The links of a contract that is `fromWit` are standard already.
 */
export function standardNames(
  contract: Contract,
  fromWit: boolean,
  info: ModuleInfo,
  plan: LinkPlan,
): { renaming: Renaming; quiet: Set<string> } {
  const byName = new Map(info.exports.map((entry) => [entry.name, entry]));
  const exports: ModuleExport[] = [];
  const keep = (old: string | undefined, name: string): string => {
    const entry = old === undefined ? undefined : byName.get(old);
    if (entry) exports.push({ ...entry, name });
    return name;
  };
  keep(plan.memory?.name, 'memory');
  keep(plan.exports.get('_initialize'), '_initialize');
  // The WASI adapter uses the allocator even where the contract does not.
  const allocator =
    plan.exports.get('cabi_realloc') ?? ['cabi_realloc', 'cm32p2_realloc'].find((name) => byName.has(name));
  const quiet = new Set([keep(allocator, 'cabi_realloc')]);
  for (const entry of contract.exports.filter(isFunction)) {
    const isInWorld = !fromWit && !isInGuestInterface(entry);
    const standard = fromWit ? entry.link : witExportName(contract, entry);
    // This spelling leaves room for a function called `memory`.
    const name = isInWorld ? `cm32p2||${standard}` : standard;
    keep(plan.exports.get(entry.link), name);
    quiet.add(keep(plan.exports.get(`cabi_post_${entry.link}`), cleanUpName(name)));
  }
  for (const resource of guestResourcesOf(contract)) {
    const { destructor } = witGuestResourceLinks(contract, resource);
    keep(plan.exports.get(guestResourceLinks(resource).destructor), destructor);
  }
  return { renaming: { imports: standardImports(contract, fromWit, plan), exports }, quiet };
}

function standardImports(contract: Contract, fromWit: boolean, plan: LinkPlan): Renaming['imports'] {
  // What the WIT form changes, by the contract's links. The functions on handles keep their names.
  const changes = new Map<string, { module: string; names?: Map<string, string> }>();
  for (const module of fromWit ? [] : contract.imports) {
    const names = new Map(module.entries.map((entry) => [entry.link, witEntryName(entry)]));
    changes.set(module.link, { module: witModuleName(contract, module), names });
  }
  for (const resource of guestResourcesOf(contract)) {
    const { module } = witGuestResourceLinks(contract, resource);
    changes.set(guestResourceLinks(resource).module, { module });
  }

  const byKeys = new Map(
    describeContract(contract).imports.flatMap(({ key: moduleKey, link: moduleLink, entries }) => {
      const { module = moduleLink, names } = changes.get(moduleLink) ?? {};
      return entries.map(({ key, link }) => [
        `${moduleKey} ${key}`,
        { module, name: names?.get(link) ?? link },
      ]);
    }),
  );
  return new Map(
    plan.imports.map(({ wanted, moduleKey, key }) => [wanted, byKeys.get(`${moduleKey} ${key}`) ?? wanted]),
  );
}

function guestResourcesOf(contract: Contract): GuestResource[] {
  return contract.resources.filter((resource) => resource.implementer === 'guest');
}
