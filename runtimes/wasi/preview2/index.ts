// WASI 0.2 as core functions: the generated glue, bound to one instance.
import type { EntryDescription } from '../../abi/description.js';
import { Guest } from '../../abi/guest.js';
import { contractFinder } from '../../abi/names.js';
import { GimsError } from '../../core/errors.js';
import { Pending } from '../../core/pending.js';
import { abandonPromisesIn } from '../../core/promises.js';
import type { WasiFunction, WasiImporter } from '../../core/wasi-provider.js';
import { requireMemory } from '../memory.js';
import { contextOf, type System } from './context.js';
import { bindImports, describeInterfaces } from './glue.js';
import { implement } from './interfaces.js';

export interface Preview2Function extends EntryDescription {
  readonly moduleKey: string;
}

type Finder<Item> = (name: string) => Item | undefined;

let findInterface: Finder<{ findFunction: Finder<Preview2Function> }> | undefined;

/** By wit-bindgen's names or the `cm32p2` ones, of any 0.2.x. */
export function findFunction(namespace: string, name: string): Preview2Function | undefined {
  findInterface ??= contractFinder(
    describeInterfaces().map(({ key: moduleKey, link, entries }) => ({
      link,
      findFunction: contractFinder(entries.map((entry) => ({ ...entry, moduleKey }))),
    })),
  );
  return findInterface(namespace)?.findFunction(name);
}

export function bindPreview2(
  system: System,
  importer: WasiImporter,
): (wanted: Preview2Function) => WasiFunction {
  // A plug-in's own bindings and WASI share its `Guest`, and with that its one table of handles.
  const guest = importer instanceof Guest ? importer : standInFor(importer);
  const bound = bindImports(guest, implement(contextOf(system, importer.limits)));
  return ({ moduleKey, key, link, needs }) => {
    const call = bound[moduleKey]?.[key] as WasiFunction;
    return (...args) => {
      if (needs) requireMemory(system.host);
      if (needs === 'allocator' && !importer.realloc) throw noAllocator();
      const returned = call(...args);
      if (returned instanceof Pending && !system.host.sleep) throw cannotWait(returned, link);
      return returned;
    };
  };
}

/** Only an object of the host's can have returned a promise. */
function cannotWait({ answer }: Pending, name: string): GimsError {
  abandonPromisesIn(answer);
  return new GimsError(
    'argument',
    `${name}: an object of the host's returned a promise, which cannot be awaited here`,
  );
}

function noAllocator(): GimsError {
  return new GimsError('link', 'a WASI 0.2 call needs the module\'s allocator: export it as "cabi_realloc"');
}

/** What the glue uses of a `Guest`. The Store API sees to a call's limits and failure itself. */
function standInFor(importer: WasiImporter): Guest {
  const standIn: Partial<Guest> = {
    limits: importer.limits,
    calls: importer.calls,
    get memory() {
      return importer.memory;
    },
    get realloc() {
      return importer.realloc;
    },
    isMemoryExposed: false,
    admit() {},
    abort: (error) => error,
    abortAllocation: (error) => error,
  };
  return standIn as Guest;
}
