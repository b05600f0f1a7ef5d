// What the built module imports and exports. A project keeps this in gims/links.json, since it does not keep its contract.
import type { Diagnostic } from '../../../spec/diagnostics.js';
import { fingerprintExports } from '../../../spec/fingerprint.js';
import type { CoreType } from '../../../spec/layout.js';
import type { Contract, Direction, Export, FunctionEntry } from '../../../spec/model.js';
import { signatureOf } from '../../../spec/signature.js';
import { isFunction } from '../../../spec/types.js';
import { keyOf, typeName } from '../../host/names.js';
import { destructorOf, intrinsicsOf, isGuests } from '../shared/resources.js';
import { leftOut } from '../shared/unsupported.js';

export interface CoreLink {
  readonly name: string;
  readonly params: readonly CoreType[];
  readonly results: readonly CoreType[];
}

export interface ImportLink extends CoreLink {
  readonly module: string;
}

export interface ExportLink extends CoreLink {
  /** What the author's module exports for it: a function, a class, or an object with an interface's functions. */
  readonly source: string;
  readonly optional: boolean;
}

export interface Links {
  readonly name: string;
  readonly imports: readonly ImportLink[];
  readonly exports: readonly ExportLink[];
  readonly fingerprints: readonly string[];
}

export function sourceOf(entry: Export & FunctionEntry): string {
  return entry.member ? typeName(entry.member.resource) : keyOf(entry.group ?? entry);
}

function coreLink(entry: FunctionEntry, direction: Direction): CoreLink {
  const { params, results } = signatureOf(entry, direction);
  return { name: entry.link, params, results };
}

const isMainMemory = (entry: Export): boolean => entry.kind === 'memory' && entry.link === 'memory';

export function linksOf(contract: Contract): { links: Links; diagnostics: Diagnostic[] } {
  const imports = [
    ...contract.imports.flatMap((module) =>
      module.entries.filter(isFunction).map((entry) => ({ module, entry })),
    ),
    ...contract.resources.flatMap(intrinsicsOf),
  ].map(({ module, entry }) => ({ module: module.link, ...coreLink(entry, 'import') }));
  const exports = [
    ...contract.exports.filter(isFunction).map((entry) => ({ entry, source: sourceOf(entry) })),
    ...contract.resources
      .filter(isGuests)
      .map((each) => ({ entry: destructorOf(each), source: typeName(each) })),
  ].map(({ entry, source }) => ({ ...coreLink(entry, 'export'), source, optional: entry.optional }));

  const others = [
    ...contract.imports.flatMap(({ entries }) => entries),
    ...contract.exports.filter((entry) => !isMainMemory(entry)),
  ].filter((entry) => !isFunction(entry));
  return {
    links: { name: contract.name, imports, exports, fingerprints: fingerprintExports(contract) },
    diagnostics: others.map((entry) => leftOut('TypeScript', entry, 'a script can share only functions')),
  };
}
