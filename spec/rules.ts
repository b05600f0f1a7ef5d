// What must hold of a contract, whichever language it was written in.
import { Diagnostics, type Diagnostic } from './diagnostics.js';
import type { Contract } from './model.js';
import { checkNames } from './name-rules.js';
import { checkResources } from './resource-rules.js';
import { checkTypes } from './type-rules.js';

const LINK_HINT = 'rename it, or give it another name in the .wasm file with `link`';

/** Clashing names, and types that are recursive, empty, too deep or too large. Safe on a cyclic graph. */
export function checkContract(contract: Contract): Diagnostic[] {
  const diagnostics = new Diagnostics();
  applyRules(contract, diagnostics);
  return diagnostics.list();
}

/** `renameHint` says how, in the contract's language, to keep an export off a name that the ABI uses. */
export function applyRules(contract: Contract, diagnostics: Diagnostics, renameHint = LINK_HINT): void {
  checkNames(contract, diagnostics, renameHint);
  checkTypes(contract, diagnostics);
  checkResources(contract, diagnostics, renameHint);
}
