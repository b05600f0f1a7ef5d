// What must hold of a contract, whichever language it was written in.
import { Problems } from './diagnostics.js';
import type { Contract } from './model.js';
import { checkNames } from './name-rules.js';
import type { Problem } from './problem.js';
import { checkTypes } from './type-rules.js';

const LINK_HINT = 'rename it, or give it another name in the .wasm file with `link`';

/** Clashing names, and types that are recursive, empty, too deep or too large. Safe on a cyclic graph. */
export function checkContract(contract: Contract): Problem[] {
  const problems = new Problems();
  applyRules(contract, problems);
  return problems.list();
}

/** `renameHint` says how, in the contract's language, to keep an export off a name that the ABI uses. */
export function applyRules(contract: Contract, problems: Problems, renameHint = LINK_HINT): void {
  checkNames(contract, problems, renameHint);
  checkTypes(contract, problems);
}
