import { GimsError } from '../core/errors.js';
import { limitModule, limitModuleSync, needsMeter } from '../core/limited-module.js';
import { checkOptions } from '../core/limits.js';
import { readMetered, type MeterOptions } from '../core/metered.js';
import { compileModule, compileModuleSync } from '../core/module.js';
import { classOf } from '../core/realm.js';
import { readSource, readSourceSync, type Source, type SyncSource } from '../core/source.js';
import type { WasiProvider } from '../core/wasi-provider.js';
import { UNCHANGED } from '../wasm/hooks.js';
import { OWN_COUNTING } from '../wasm/own-counter.js';
import type { ComponentSupport, GuestModule } from './component-support.js';
import type { ContractDescription } from './description.js';
import { planLink, type LinkPlan } from './link.js';
import { outlineOf } from './outline.js';

/**
 * The limits, and what else a plug-in is loaded with.
 *
 * @example
 * const plugin = await load('plugin.wasm', imports, { timeoutMs: 1000, wasi: new Wasi() });
 */
export interface Options extends MeterOptions {
  /** A `Wasi` from `gims/wasi`, for a guest that needs one. Default: none, and such a guest is a `link` error. */
  readonly wasi?: WasiProvider | undefined;
  /** `components` from `gims/components`, to take components too. Default: none, and one is a `compile` error. */
  readonly components?: ComponentSupport | undefined;
}

/** What start-up needs to know of a module, which a worker is told without its bytes. */
export interface Prepared {
  readonly plan: LinkPlan;
  readonly options: Omit<Options, 'components'> & {
    readonly components?: Pick<ComponentSupport, 'bindImports'> | undefined;
  };
}

/** The options that are not limits. */
export const OTHER_OPTIONS = ['wasi', 'components', 'metered'];

/** What gims compiled from bytes, or what the host compiled, which has no bytes to read or rewrite. */
type GuestCode = GuestModule | WebAssembly.Module;

export type AnySource = Source | WebAssembly.Module | Compiled;
export type AnySyncSource = SyncSource | WebAssembly.Module | Compiled;

function isBare(source: unknown): source is WebAssembly.Module {
  return classOf(source) === 'WebAssembly.Module';
}

function withBytes(code: GuestCode): code is GuestModule {
  return 'bytes' in code;
}

/**
 * A module that is compiled and checked against its contract, to be loaded many times. The options that it was
 * compiled with are the defaults of each `load`.
 *
 * @example
 * const compiled = await compile('plugin.wasm', { timeoutMs: 1000 });
 * const [first, second] = [await load(compiled, imports), await load(compiled, imports)];
 */
export class Compiled {
  /** @internal */
  readonly plan: LinkPlan;
  /** @internal */
  readonly options: Options;
  readonly #contract: ContractDescription;
  readonly #code: GuestCode;

  /** @internal */
  constructor(contract: ContractDescription, code: GuestCode, options: Options, plan?: LinkPlan) {
    code =
      readMetered(withBytes(code) ? (code.forms[UNCHANGED] as WebAssembly.Module) : code, options) ?? code;
    if (!withBytes(code) && (needsMeter(options) || options.allowGc === false)) {
      throw new GimsError(
        'argument',
        "limits need a module's bytes, or a WebAssembly.Module from `gims meter`",
      );
    }
    this.#contract = contract;
    this.#code = code;
    this.plan =
      plan ??
      (withBytes(code)
        ? (code.planLink ?? planLink)(contract, code.info)
        : planLink(contract, outlineOf(code)));
    this.options = options;
  }

  /** @internal The same code for `contract`, with `given` laid over its options. */
  with(contract: ContractDescription, given: Options | undefined): Compiled {
    const isSameContract = contract === this.#contract;
    if (isSameContract && given === undefined) return this;
    const options = { ...this.options, ...checked(given) };
    return new Compiled(contract, this.#code, options, isSameContract ? this.plan : undefined);
  }

  /** @internal The module to instantiate. */
  async limited(): Promise<WebAssembly.Module> {
    return withBytes(this.#code) ? await limitModule(this.#code, this.options, OWN_COUNTING) : this.#code;
  }

  /** @internal */
  limitedSync(): WebAssembly.Module {
    return withBytes(this.#code) ? limitModuleSync(this.#code, this.options, OWN_COUNTING) : this.#code;
  }
}

function checked(given: Options = {}): Options {
  const options = checkOptions(given, ...OTHER_OPTIONS);
  const { wasi, components } = options;
  if (wasi !== undefined && typeof wasi?.open !== 'function') {
    throw new GimsError('argument', "wasi: expected `new Wasi()`, from 'gims/wasi'");
  }
  if (components !== undefined && typeof components?.compile !== 'function') {
    throw new GimsError('argument', "components: expected `components`, from 'gims/components'");
  }
  return options;
}

export async function prepare(
  contract: ContractDescription,
  source: AnySource,
  given?: Options,
): Promise<Compiled> {
  if (source instanceof Compiled) return source.with(contract, given);
  const options = checked(given);
  const compile = options.components?.compile ?? compileModule;
  const code = isBare(source) ? source : await compile(await readSource(source, options), options, contract);
  return new Compiled(contract, code, options);
}

export function prepareSync(contract: ContractDescription, source: AnySyncSource, given?: Options): Compiled {
  if (source instanceof Compiled) return source.with(contract, given);
  const options = checked(given);
  const compile = options.components?.compileSync ?? compileModuleSync;
  const code = isBare(source) ? source : compile(readSourceSync(source, options), options, contract);
  return new Compiled(contract, code, options);
}
