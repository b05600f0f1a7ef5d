// The contract as the runtime's link check needs it. The shapes are those of runtimes/abi/description.ts.
import { fingerprintOf } from '../../spec/fingerprint.js';
import type {
  Contract,
  Entry,
  Export,
  GuestResource,
  ImportModule,
  Linked,
  Resource,
} from '../../spec/model.js';
import { guestResourceLinks, isMember } from '../../spec/resources.js';
import { coreTypeOfGlobal, signatureOf } from '../../spec/signature.js';
import { wasiInterfaceOf } from '../../spec/wasi.js';
import { witEntryName, witExportName, witGuestResourceLinks, witModuleName } from '../../spec/wit-names.js';
import { classesIn, isSupplied } from './groups.js';
import { className, keyOf, memberKey, typeName } from './names.js';
import { definitionTexts, signatureText } from './type-texts.js';

type CoreExtern =
  | { kind: 'function'; params: readonly string[]; results: readonly string[] }
  | { kind: 'global'; value: string; mutable: boolean }
  | { kind: 'memory'; min: number; max: number | undefined; shared: boolean; is64: boolean };

interface Names {
  key: string;
  link: string;
  wit?: string;
}

export interface DescribedEntry extends Names {
  type: CoreExtern;
  fingerprint?: string;
  signature?: string;
  resource?: string;
  needs?: 'memory' | 'allocator';
  optional?: boolean;
}

export interface DescribedModule extends Names {
  entries: DescribedEntry[];
}

export interface DescribedContract {
  name: string;
  types?: Record<string, string>;
  /** The contract's modules, in their order, and then those of `handleModules`. */
  imports: DescribedModule[];
  exports: DescribedEntry[];
}

const TAKES_NUMBER: CoreExtern = { kind: 'function', params: ['i32'], results: [] };
const MAPS_NUMBER: CoreExtern = { ...TAKES_NUMBER, results: ['i32'] };

export function describeContract(contract: Contract): DescribedContract {
  const moduleLinks = linksOf(contract.imports);
  const exportLinks = linksOf(contract.exports);
  const guestResources = contract.resources.filter((resource) => resource.implementer === 'guest');
  return {
    name: contract.name,
    ...(contract.types.length > 0 && { types: definitionTexts(contract) }),
    imports: [
      ...contract.imports.map((module) => ({
        ...namesOf(keyOf(module), module.link, witModuleName(contract, module), moduleLinks),
        entries: describeImports(contract, module),
      })),
      ...handleModules(contract).map(({ key, wit, resources }) => ({
        ...namesOf(key, key, wit, new Set([key])),
        entries: resources.flatMap((resource) => [
          describeIntrinsic(`${className(resource)}.new`, resource, 'new'),
          describeIntrinsic(`${className(resource)}.rep`, resource, 'rep'),
          describeIntrinsic(`${className(resource)}.drop`, resource, 'drop'),
        ]),
      })),
    ],
    exports: [
      ...contract.exports.map((entry) => ({
        ...namesOf(boundKey(entry), entry.link, standardExportName(contract, entry), exportLinks),
        ...shapeOf(entry),
        ...(entry.optional && { optional: true }),
      })),
      ...guestResources.map((resource) => describeDestructor(contract, resource)),
    ],
  };
}

/** An entry's property in what `bindImports` returns: `log`, or `Bucket.get`. */
export function boundKey(entry: Entry): string {
  return isMember(entry) ? `${className(entry.member.resource)}.${memberKey(entry)}` : keyOf(entry);
}

interface HandleModule {
  /** Also its link name. */
  readonly key: string;
  readonly wit: string;
  readonly resources: GuestResource[];
}

/** The modules from which a guest imports the functions on handles to its own resources. */
export function handleModules(contract: Contract): HandleModule[] {
  const modules = new Map<string, HandleModule>();
  for (const resource of contract.resources) {
    if (resource.implementer !== 'guest') continue;
    const key = guestResourceLinks(resource).module;
    const module = modules.get(key) ?? {
      key,
      wit: witGuestResourceLinks(contract, resource).module,
      resources: [],
    };
    modules.set(key, module);
    module.resources.push(resource);
  }
  return [...modules.values()];
}

function describeImports(contract: Contract, module: ImportModule): DescribedEntry[] {
  const links = linksOf(module.entries);
  // Methods come with each object, whether the host or `wasi` made it, so they are never left to `wasi`.
  const ifSupplied = wasiInterfaceOf(module) ? { optional: true } : {};
  return [
    ...module.entries.map((entry) => ({
      ...namesOf(boundKey(entry), entry.link, witEntryName(entry), links),
      ...shapeOf(entry, module),
      ...(!(isMember(entry) && entry.member.role === 'method') && ifSupplied),
    })),
    // Every resource can be dropped, so its drop is the entry that goes by the key of its class.
    ...classesIn(contract, module).map((slot) => ({
      ...describeIntrinsic(className(slot.resource), slot.resource, 'drop'),
      ...(isSupplied(slot) && ifSupplied),
    })),
  ];
}

/** Its second name is the one in the `cm32p2` spelling. */
function describeIntrinsic(key: string, resource: Resource, verb: 'new' | 'rep' | 'drop'): DescribedEntry {
  const names = { key, link: `[resource-${verb}]${resource.link}`, wit: `${resource.link}_${verb}` };
  return verb === 'drop'
    ? { ...names, type: TAKES_NUMBER, resource: typeName(resource) }
    : { ...names, type: MAPS_NUMBER };
}

function describeDestructor(contract: Contract, resource: GuestResource): DescribedEntry {
  const link = guestResourceLinks(resource).destructor;
  const wit = witGuestResourceLinks(contract, resource).destructor;
  return {
    ...namesOf(`${className(resource)}.close`, link, wit, new Set([link])),
    type: TAKES_NUMBER,
    optional: true,
  };
}

function standardExportName(contract: Contract, entry: Export): string {
  return entry.kind === 'memory' && entry.link === 'memory'
    ? 'cm32p2_memory'
    : witExportName(contract, entry);
}

function linksOf(entries: readonly Linked[]): Set<string> {
  return new Set(entries.map((entry) => entry.link));
}

/** A WIT name that is some entry's link name stays that entry's alone. */
function namesOf(key: string, link: string, wit: string, links: ReadonlySet<string>): Names {
  return { key, link, ...(!links.has(wit) && { wit }) };
}

function shapeOf(entry: Entry, importedFrom?: ImportModule): Omit<DescribedEntry, keyof Names> {
  if (entry.kind === 'global') {
    return { type: { kind: 'global', value: coreTypeOfGlobal(entry.type), mutable: entry.mutable } };
  }
  if (entry.kind === 'memory') {
    return { type: { kind: 'memory', min: entry.min, max: entry.max, shared: false, is64: false } };
  }
  const { params, results, needs } = signatureOf(entry, importedFrom ? 'import' : 'export');
  return {
    type: { kind: 'function', params, results },
    ...(entry.fingerprint !== false && {
      fingerprint: fingerprintOf(entry, importedFrom),
      signature: signatureText(entry),
    }),
    ...(needs && { needs }),
  };
}
