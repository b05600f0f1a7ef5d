// The part of the link check that depends on what the host supplies.
import { findImportMismatches, linkError } from '../core/link.js';
import type { Check } from './checks.js';
import type { Prepared } from './compiled.js';
import type { ContractDescription } from './description.js';
import type { LinkPlan } from './link.js';
import { hasKnownType, type OutlinedImport } from './outline.js';
import { expected } from './problem.js';

const NEEDS_WASI = "the module needs WASI: pass the option `wasi: new Wasi()`, from 'gims/wasi'";

/** Without `host`, the imports and WASI are still to be supplied. */
export function assertLinks(
  compiled: Prepared,
  host?: { contract: ContractDescription; imports: unknown },
): void {
  const {
    plan,
    options: { wasi },
  } = compiled;
  const ofWasi = host ? wasiImportsOf(plan, host.imports) : plan.wasiImports;
  const mismatches = [...plan.mismatches];
  if (wasi) {
    // What a bare `WebAssembly.Module` lacks shows when it is instantiated.
    const typed = ofWasi.filter(hasKnownType);
    mismatches.push(...findImportMismatches(typed, ({ module, name }) => wasi.signature(module, name)));
  } else if (host && ofWasi.length > 0) {
    mismatches.push(NEEDS_WASI);
  }
  for (const module of host?.contract.imports ?? []) {
    const owner = supplied(host?.imports, module.key);
    for (const { key, optional, check = checkFunction } of module.entries) {
      if (optional && wasi && !owner) continue;
      const problem = check(supplied(owner, key));
      if (problem) mismatches.push(problem.at(`imports.${module.key}.${key}`).toString());
    }
  }
  if (mismatches.length > 0) throw linkError(mismatches);
}

/** What `wasi` supplies: the imports that the contract lacks, and those of its interfaces that the host leaves out. */
export function wasiImportsOf(plan: LinkPlan, host: unknown): OutlinedImport[] {
  const leftOut = plan.imports.filter(({ moduleKey, optional }) => optional && !supplied(host, moduleKey));
  return [...plan.wasiImports, ...leftOut.map(({ wanted }) => wanted)];
}

const checkFunction: Check = (value) =>
  typeof value === 'function' ? undefined : expected('a function', value);

/** What every object inherits, such as `toString`, is not something that the host supplied. */
export function supplied(owner: unknown, key: string): unknown {
  const value = (owner as Record<string, unknown> | undefined)?.[key];
  return value === (Object.prototype as Record<string, unknown>)[key] ? undefined : value;
}
