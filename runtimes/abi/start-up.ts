// What comes before and after instantiation, which is the one step of loading that may wait.
import { instantiationError } from '../core/link.js';
import type { WasiSession } from '../core/wasi-provider.js';
import { METER_NAMESPACE } from '../wasm/hooks.js';
import { connect } from '../wasm/own-counter.js';
import type { Prepared } from './compiled.js';
import type { ContractDescription } from './description.js';
import type { TellFailure } from './failure-text.js';
import type { Realloc } from './guest-memory.js';
import { Guest } from './guest.js';
import { assertLinks, wasiImportsOf } from './host-check.js';
import type { LinkPlan } from './link.js';
import type { OutlinedImport } from './outline.js';
import { Plugin } from './plugin.js';

export type CoreImports = Record<string, Record<string, unknown> | undefined>;

/** The instance's export with a link name from the contract, or `undefined`. */
export type FindExport = (link: string) => unknown;

/** A contract and the code that was generated for it. */
export interface Bindings<Imports, Exports> extends ContractDescription {
  /** The core functions that the guest imports, under the same keys as the host's. */
  readonly bindImports: (guest: Guest, imports: Imports) => CoreImports;
  readonly bindExports: (guest: Guest, find: FindExport) => Exports;
}

/** A prototype under which any name is free. An object made with `null` itself is a large, slow dictionary. */
const EMPTY_PROTOTYPE = Object.create(null) as object;

export class StartUp<Imports, Exports> {
  /** To instantiate the module with. */
  readonly imports = Object.create(EMPTY_PROTOTYPE) as WebAssembly.Imports;
  readonly guest: Guest;
  wasi: WasiSession | undefined;
  readonly #bindings: Bindings<Imports, Exports>;
  readonly #plan: LinkPlan;

  /** Checks what the host supplies, and begins the call that start-up counts as. */
  constructor(bindings: Bindings<Imports, Exports>, compiled: Prepared, host: Imports) {
    assertLinks(compiled, { contract: bindings, imports: host });
    this.#bindings = bindings;
    this.#plan = compiled.plan;
    this.guest = new Guest(bindings, compiled.options);
    this.#supplyImports(host, compiled);
    this.#supplyWasi(compiled, host);
    const { meter } = this.guest.calls;
    if (meter) this.imports[METER_NAMESPACE] = meter.counter;
    this.guest.enter();
  }

  finish(instance: WebAssembly.Instance): Plugin<Exports> {
    const find = this.attach(instance);
    const bound = this.#bindings.bindExports(this.guest, find);
    (find('_initialize') as (() => void) | undefined)?.();
    this.guest.leave();
    return new Plugin(bound, this.guest, this.wasi);
  }

  /** Connects the instance to its meter. Then gives the guest its memory and its allocator. */
  attach({ exports }: WebAssembly.Instance): FindExport {
    connect(exports, this.imports);
    const guest = this.guest;
    const plan = this.#plan;
    const find: FindExport = (link) => {
      const name = plan.exports.get(link);
      return name === undefined ? undefined : exports[name];
    };
    if (plan.memory) guest.memory ??= exports[plan.memory.name] as WebAssembly.Memory;
    guest.realloc = find('cabi_realloc') as Realloc | undefined;
    guest.tellFailure = find('gims-failure') as TellFailure | undefined;
    return find;
  }

  /** Returns what the caller should get. */
  fail(error: unknown): unknown {
    this.wasi?.close();
    const failure = this.guest.fail(error, 'start-up');
    const isFromImport = failure === error;
    return isFromImport ? failure : (instantiationError(error) ?? failure);
  }

  #supplyImports(host: Imports, { options: { components } }: Prepared): void {
    const guest = this.guest;
    const bound = {
      ...this.#bindings.bindImports(guest, host),
      ...components?.bindImports(guest, this.#plan),
    };
    for (const { wanted, moduleKey, key } of this.#plan.imports) {
      const value = bound[moduleKey]?.[key];
      this.#supply(wanted, value);
      if (wanted === this.#plan.memory) {
        guest.memory = value as WebAssembly.Memory;
        guest.isMemoryExposed = true;
      }
    }
  }

  #supplyWasi({ plan, options: { wasi } }: Prepared, host: Imports): void {
    if (!wasi) return;
    const guest = this.guest;
    for (const wanted of wasiImportsOf(plan, host)) {
      this.wasi ??= wasi.open({ memory: () => guest.memory, remainingMs: () => guest.calls.remainingMs() });
      this.#supply(wanted, this.wasi.get(wanted.module, wanted.name, guest));
    }
  }

  #supply({ module, name }: OutlinedImport, value: unknown): void {
    const members = (this.imports[module] ??= Object.create(EMPTY_PROTOTYPE) as WebAssembly.ModuleImports);
    members[name] = value as WebAssembly.ImportValue;
  }
}
