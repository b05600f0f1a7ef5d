// All that the rest of the runtime knows of components, so that a program without them does not bundle them.
import type { Limits } from '../core/limits.js';
import type { CoreModule } from '../core/module.js';
import type { Bytes } from '../core/source.js';
import type { ContractDescription } from './description.js';
import type { Guest } from './guest.js';
import type { LinkPlan, planLink } from './link.js';

export interface GuestModule extends CoreModule {
  /** If the module was made from a component: the link check that takes the place of the usual one. */
  readonly planLink?: typeof planLink;
}

/** `components`, from `gims/components`. Its members are private to gims. */
export interface ComponentSupport {
  /** Each of these two makes one core module of a component, and compiles anything else as it is. */
  readonly compile: (bytes: Bytes, limits: Limits, contract: ContractDescription) => Promise<GuestModule>;
  readonly compileSync: (bytes: Bytes, limits: Limits, contract: ContractDescription) => GuestModule;
  /** Readies `guest` for such a module, and gives what that imports besides the contract's functions and WASI. */
  readonly bindImports: (guest: Guest, plan: LinkPlan) => object;
}
