// The part of the link check that depends on what the host supplies.
import { findImportMismatches, linkError } from '../core/link.js';
import type { Check } from './checks.js';
import type { Prepared } from './compiled.js';
import type { ContractDescription } from './description.js';
import { hasKnownType } from './outline.js';
import { expected } from './problem.js';

const NEEDS_WASI = "the module needs WASI: pass the option `wasi: new Wasi()`, from 'gims/wasi'";

/** Without `host`, the imports and WASI are still to be supplied. */
export function assertLinks(
  compiled: Prepared,
  host?: { contract: ContractDescription; imports: unknown },
): void {
  const mismatches = [
    ...compiled.plan.mismatches,
    ...(host || compiled.options.wasi ? wasiMismatches(compiled) : []),
    ...(host ? hostMismatches(host.contract, host.imports) : []),
  ];
  if (mismatches.length > 0) throw linkError(mismatches);
}

function wasiMismatches({ plan, options: { wasi } }: Prepared): string[] {
  // What a bare `WebAssembly.Module` lacks shows when it is instantiated.
  const typed = plan.wasiImports.filter(hasKnownType);
  if (wasi) return findImportMismatches(typed, ({ module, name }) => wasi.signature(module, name));
  return plan.wasiImports.length > 0 ? [NEEDS_WASI] : [];
}

const checkFunction: Check = (value) =>
  typeof value === 'function' ? undefined : expected('a function', value);

/** What every object inherits, such as `toString`, is not something that the host supplied. */
export function supplied(owner: unknown, key: string): unknown {
  const value = (owner as Record<string, unknown> | undefined)?.[key];
  return value === (Object.prototype as Record<string, unknown>)[key] ? undefined : value;
}

function hostMismatches(contract: ContractDescription, host: unknown): string[] {
  const mismatches: string[] = [];
  for (const module of contract.imports) {
    const owner = supplied(host, module.key);
    for (const { key, check = checkFunction } of module.entries) {
      const problem = check(supplied(owner, key));
      if (problem) mismatches.push(problem.at(`imports.${module.key}.${key}`).toString());
    }
  }
  return mismatches;
}
