// Starts an asynchronous plug-in on the calling thread.
import type { Prepared } from '../abi/compiled.js';
import type { ContractDescription } from '../abi/description.js';
import type { Guest } from '../abi/guest.js';
import type { LinkPlan } from '../abi/link.js';
import { isKnown, type OutlinedImport } from '../abi/outline.js';
import { StartUp, type Bindings, type FindExport } from '../abi/start-up.js';
import { GimsError } from '../core/errors.js';
import { forbiddenByPolicy } from '../core/features.js';
import { importName } from '../core/link.js';
import { messageOf } from '../core/text.js';
import type { WasiHost, WasiProvider } from '../core/wasi-provider.js';
import type { Counter } from '../wasm/counter.js';
import { METER_NAMESPACE } from '../wasm/hooks.js';
import type { FunctionSignature } from '../wasm/types.js';
import { AsyncPlugin } from './plugin.js';
import { Suspender, type CoreFunction } from './suspender.js';
import { compileTrampolines, DROP, type TrampolineKind, type Trampolines } from './trampolines.js';
import { turnsOf } from './turns.js';

/** What generated code gives for the import that drops one of the guest's own objects. */
export class Dropper {
  /** The link name of the guest's destructor. */
  readonly destructor: string;
  readonly release: (handle: number) => unknown;

  constructor(destructor: string, release: (handle: number) => unknown) {
    this.destructor = destructor;
    this.release = release;
  }
}

/** One of the module's imports, which a trampoline is to stand in front of. */
interface Relay {
  readonly module: string;
  readonly name: string;
  readonly kind: TrampolineKind;
  readonly plain: CoreFunction;
  readonly destructor?: string;
}

const HOOK_SIGNATURE: FunctionSignature = {
  kind: 'function',
  params: ['f64', 'i32', 'f64', 'f64'],
  results: ['f64'],
};

export async function startHere<Imports, Exports>(
  bindings: Bindings<Imports, Exports>,
  { plan, options }: Prepared,
  module: WebAssembly.Module,
  host: Imports,
): Promise<AsyncPlugin<Exports>> {
  const wasi = options.wasi && withSleep(options.wasi, (ms) => suspender.sleep(ms));
  const prepared = { plan, options: { ...options, wasi } };
  const startUp = new StartUp(bindings, prepared, host);
  const { guest } = startUp;
  const suspender: Suspender = new Suspender(guest);
  return turnsOf(guest).take(async () => {
    try {
      const relays = relaysFor(bindings, prepared, startUp.imports, suspender, guest);
      const trampolines = linkTrampolines(relays, plan, suspender);
      relays.forEach(({ module, name }, index) => {
        (startUp.imports[module] as WebAssembly.ModuleImports)[name] = trampolines[
          index
        ] as WebAssembly.ImportValue;
      });
      const find = startUp.attach(await WebAssembly.instantiate(module, startUp.imports));
      relays.forEach(({ destructor }, index) => {
        if (destructor !== undefined) trampolines.destructors.set(index, find(destructor) ?? null);
      });
      guest.realloc &&= suspender.pinning(guest.realloc, 'cabi_realloc');
      guest.tellFailure &&= suspender.pinning(guest.tellFailure, 'gims-failure');
      suspender.pinnedIn = undefined;

      const findPromising: FindExport = (link) => {
        const found = find(link);
        return typeof found === 'function' ? suspender.promising(found as CoreFunction) : found;
      };
      const exports = bindings.bindExports(guest, findPromising);
      await (findPromising('_initialize') as CoreFunction | undefined)?.();
      guest.leave();
      return new AsyncPlugin(exports, guest, startUp.wasi);
    } catch (error) {
      throw startUp.fail(error);
    }
  });
}

function withSleep(wasi: WasiProvider, sleep: NonNullable<WasiHost['sleep']>): WasiProvider {
  return {
    signature: (namespace, name) => wasi.signature(namespace, name),
    open: (host) => wasi.open({ ...host, sleep }),
  };
}

function relaysFor(
  contract: ContractDescription,
  prepared: Prepared,
  supplied: WebAssembly.Imports,
  suspender: Suspender,
  guest: Guest,
): Relay[] {
  const relays = functionImportsOf(contract, prepared).flatMap(([wanted, signature]): Relay[] => {
    const { module, name } = wanted;
    const value: unknown = supplied[module]?.[name];
    if (value instanceof Dropper) {
      return [{ module, name, kind: DROP, plain: value.release, destructor: value.destructor }];
    }
    const placeholder = signature.results[0] === 'i64' ? 0n : 0;
    const plain = suspender.importing(value as CoreFunction, importName(wanted), placeholder);
    return [{ module, name, kind: signature, plain }];
  });
  if (guest.limits.timeoutMs === undefined) return relays;
  // A guest that only computes still calls the hook, and so gives way.
  const { hook } = supplied[METER_NAMESPACE] as Counter;
  const plain = suspender.importing(hook, 'the meter', 0);
  return [...relays, { module: METER_NAMESPACE, name: 'hook', kind: HOOK_SIGNATURE, plain }];
}

/** A bare `WebAssembly.Module` does not tell its types, so they are taken to be those of what it imports. */
function functionImportsOf(
  contract: ContractDescription,
  { plan, options }: Prepared,
): [OutlinedImport, FunctionSignature][] {
  const ofContract = plan.imports.map(({ wanted, moduleKey, key }) => {
    const entries = isKnown(wanted.type)
      ? []
      : contract.imports.find((each) => each.key === moduleKey)?.entries;
    return [wanted, entries?.find((each) => each.key === key)?.type ?? wanted.type] as const;
  });
  const ofWasi = plan.wasiImports.map(
    (wanted) => [wanted, options.wasi?.signature(wanted.module, wanted.name)] as const,
  );
  return [...ofContract, ...ofWasi].flatMap(([wanted, type]) =>
    type && isKnown(type) && type.kind === 'function' ? [[wanted, type]] : [],
  );
}

/** For each plan, by how many there are: the meter's hook has one only under `timeoutMs`. */
const compiledTrampolines = new WeakMap<LinkPlan, WebAssembly.Module[]>();

function linkTrampolines(relays: readonly Relay[], plan: LinkPlan, suspender: Suspender): Trampolines {
  const modules = compiledTrampolines.get(plan) ?? [];
  compiledTrampolines.set(plan, modules);
  const module = (modules[relays.length] ??= trampolinesFor(relays));
  const host = {
    ...Object.fromEntries(relays.map(({ plain }, index) => [index, plain])),
    wait: suspender.wait,
  };
  const trampolines = new WebAssembly.Instance(module, { host }).exports as unknown as Trampolines;
  suspender.waitAfterThis = trampolines.waitAfterThis;
  return trampolines;
}

function trampolinesFor(relays: readonly Relay[]): WebAssembly.Module {
  try {
    return compileTrampolines(relays.map(({ kind }) => kind));
  } catch (cause) {
    if (!forbiddenByPolicy(messageOf(cause))) throw cause;
    const cure =
      'in workerd, `compile` the module and `load` it once at the top level, and later load what `compile` gave';
    throw new GimsError(
      'compile',
      `asynchronous bindings compile a helper, which the host forbids now: ${cure}`,
      { cause },
    );
  }
}
