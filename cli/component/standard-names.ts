import { keyOf } from '../../generator/host/names.js';
import type { LinkPlan } from '../../runtimes/abi/link.js';
import type { ModuleExport, ModuleInfo } from '../../runtimes/wasm/types.js';
import type { Contract } from '../../spec/model.js';
import { isFunction } from '../../spec/types.js';
import { witEntryName, witModuleName } from '../../spec/wit-names.js';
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
  const importNames = new Map(
    contract.imports.flatMap((module) =>
      module.entries.map((entry) => [
        `${keyOf(module)}.${keyOf(entry)}`,
        fromWit
          ? { module: module.link, name: entry.link }
          : { module: witModuleName(contract, module), name: witEntryName(entry) },
      ]),
    ),
  );
  const imports = new Map(
    plan.imports.map(({ wanted, moduleKey, key }) => [
      wanted,
      importNames.get(`${moduleKey}.${key}`) ?? wanted,
    ]),
  );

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
    // This spelling leaves room for a function called `memory`.
    const name = fromWit ? entry.link : `cm32p2||${witEntryName(entry)}`;
    keep(plan.exports.get(entry.link), name);
    quiet.add(
      keep(plan.exports.get(`cabi_post_${entry.link}`), fromWit ? `cabi_post_${name}` : `${name}_post`),
    );
  }
  return { renaming: { imports, exports }, quiet };
}
