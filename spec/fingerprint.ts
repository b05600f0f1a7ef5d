// Core signatures cannot tell a reordered record from the original; fingerprints can.
// Built guests store them, so the text that is hashed here must never change.
import { createHash } from 'node:crypto';
import type { Contract, Entry, FunctionEntry, ImportModule, Named, Resource, Type } from './model.js';
import { kebabCase } from './names.js';
import { childrenOf, isFunction, isScalar, perType, resolve } from './types.js';
import { moduleNameIn, withCompatibleVersion } from './wit-names.js';

export const FINGERPRINT_PREFIX = 'gims_shapes_';
export const FINGERPRINTS_PER_EXPORT = 32;

function digest(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

function labelled(members: readonly (Named & { type?: Type | undefined })[]): string {
  return members.map(({ name, type }) => `${kebabCase(name)}:${shapeOrNothing(type)}`).join();
}

function shapeOrNothing(type: Type | undefined): string {
  return type ? shapeOf(type) : '_';
}

/** What tells a resource from all others on the wire. A YAML contract and its WIT form agree on the host's. */
function identityOf(resource: Resource): string {
  const holder = (resource.implementer === 'host' ? resource.module : resource.group)?.link ?? '';
  const name = kebabCase(moduleNameIn(holder) ?? withCompatibleVersion(holder));
  return JSON.stringify([resource.implementer, name, resource.link]);
}

/** Equal for types that cross alike. Names of fields, cases, flags and resources count; names of types do not. */
export const shapeOf: (type: Type) => string = perType((written) => {
  const type = resolve(written);
  if (isScalar(type)) return digest(`${type.kind}()`);
  switch (type.kind) {
    case 'map':
      return shapeOf({ kind: 'list', element: { kind: 'tuple', items: [type.key, type.value] } });
    case 'record':
      return digest(`record(${labelled(type.fields)})`);
    case 'enum':
    case 'variant':
      return digest(`variant(${labelled(type.cases)})`);
    case 'flags':
      return digest(`flags(${labelled(type.flags)})`);
    case 'result':
      return digest(`result(${shapeOrNothing(type.ok)},${shapeOrNothing(type.err)})`);
    case 'own':
    case 'borrow':
      return digest(`${type.kind}(${identityOf(type.resource)})`);
    case 'string':
    case 'cstring':
    case 'list':
    case 'tuple':
    case 'option':
      return digest(`${type.kind}(${childrenOf(type).map(shapeOf).join()})`);
  }
});

/** Equal for functions whose values cross alike. Names of parameters do not count. */
export function shapeOfFunction({ params, result }: FunctionEntry): string {
  return digest(`(${params.map((param) => shapeOf(param.type)).join()})${shapeOrNothing(result)}`);
}

/** Twenty hex digits: twelve say which function this is, and eight what its shape is. */
export function fingerprintOf(entry: FunctionEntry, importedFrom?: Pick<ImportModule, 'link'>): string {
  const links = importedFrom ? [importedFrom.link, entry.link] : [entry.link];
  return (
    digest(JSON.stringify(links.map(withCompatibleVersion))).slice(0, 12) + shapeOfFunction(entry).slice(0, 8)
  );
}

/**
 * A guest carries its fingerprints by exporting a function that does nothing under each of these names.
 * Unlike a custom section, an export can be written in every language and survives stripping.
 */
export function fingerprintExports(contract: Contract): string[] {
  const of = (entries: readonly Entry[], module?: ImportModule): string[] =>
    entries
      .filter(isFunction)
      .flatMap((entry) => (entry.fingerprint === false ? [] : fingerprintOf(entry, module)));
  const fingerprints = [
    ...contract.imports.flatMap((module) => of(module.entries, module)),
    ...of(contract.exports),
  ];
  const names: string[] = [];
  for (let start = 0; start < fingerprints.length; start += FINGERPRINTS_PER_EXPORT) {
    names.push(FINGERPRINT_PREFIX + fingerprints.slice(start, start + FINGERPRINTS_PER_EXPORT).join(''));
  }
  return names;
}
