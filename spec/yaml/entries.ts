// Reads `imports` and `exports`.
import { shown, type Diagnostics } from '../diagnostics.js';
import type { Entry, Export, GlobalKind, ImportModule, Linked, Resource } from '../model.js';
import { kebabCase } from '../names.js';
import * as shape from '../shape.js';
import { Form, nameOf, pairsOf } from './form.js';
import { readFunction, readMembers } from './functions.js';
import { isNothing, type Node, type Pair } from './tree.js';
import { typeNameOf, type TypeReader } from './types.js';

const LINK_HINT = 'give it a plain name, and its name in the .wasm file with `link: "…"`';
const MODULE_HINT = 'imports are grouped by module, as in `imports: { env: { log: { params: … } } }`';
const RESOURCE_HINT = 'imports are grouped by module, as in `imports: { kv: { Bucket: { resource: … } } }`';

/** An entry before its types are read. A resource is known by then, since any type may name it. */
export interface DeclaredEntry extends Pair {
  readonly resource?: { readonly declared: Resource; readonly members: Node };
}

export interface DeclaredModule {
  readonly module: Linked;
  readonly entries: readonly DeclaredEntry[];
}

export function declareImportModule({ key, value }: Pair, diagnostics: Diagnostics): DeclaredModule {
  const named = nameOf(key, diagnostics, LINK_HINT);
  const settings = new Map<string, string>();
  const entries: Pair[] = [];
  const pairs = pairsOf(value, 'an import module', 'env: { log: { params: { text: string } } }', diagnostics);
  for (const pair of pairs) {
    const {
      key: { text: name },
      value: node,
    } = pair;
    if ((name === 'doc' || name === 'link') && node.kind === 'scalar' && !isNothing(node)) {
      settings.set(name, node.text);
    } else if (belongsToFunction(pair)) {
      const message = `${shown(named.name)} is an import module, but ${shown(name)} belongs to a function`;
      diagnostics.error(pair.key.place, message, MODULE_HINT);
    } else if (belongsToResource(pair)) {
      const message = `${shown(named.name)} is an import module, so it cannot be a resource`;
      diagnostics.error(pair.key.place, message, RESOURCE_HINT);
    } else {
      entries.push(pair);
    }
  }
  const module = { ...named, doc: settings.get('doc'), link: settings.get('link') ?? named.name };
  return { module, entries: entries.map((pair) => declareEntry(pair, module, diagnostics)) };
}

/** An export has no `module`. */
export function declareEntry(
  pair: Pair,
  module: Linked | undefined,
  diagnostics: Diagnostics,
): DeclaredEntry {
  const members = pair.value.kind === 'mapping' ? pair.value.pairs.get('resource')?.value : undefined;
  if (!members) return pair;
  const form = new Form(pair.value, shape.Resource, 'the entry of a resource', diagnostics);
  const named = typeNameOf(pair.key, diagnostics);
  const linked = { ...named, doc: form.text('doc'), link: kebabCase(named.name) };
  const declared: Resource = module
    ? { ...linked, implementer: 'host', module }
    : { ...linked, implementer: 'guest' };
  return { ...pair, resource: { declared, members } };
}

export function readImportModule(
  { module, entries }: DeclaredModule,
  typeReader: TypeReader,
  diagnostics: Diagnostics,
): ImportModule {
  const read = ({ resource, ...pair }: DeclaredEntry): Entry[] =>
    resource
      ? readMembers(resource.declared, resource.members, typeReader, diagnostics)
      : [readEntry(pair, shape.IMPORTS, typeReader, diagnostics).entry];
  return { ...module, entries: entries.flatMap(read) };
}

/** One export, or the members of a resource. */
export function readExports(
  { resource, ...pair }: DeclaredEntry,
  typeReader: TypeReader,
  diagnostics: Diagnostics,
): Export[] {
  if (resource) {
    const members = readMembers(resource.declared, resource.members, typeReader, diagnostics);
    return members.map((member) => ({ ...member, optional: false }));
  }
  const { entry, form } = readEntry(pair, shape.EXPORTS, typeReader, diagnostics);
  return [{ ...entry, optional: form.flag('optional') ?? false }];
}

/** Notices a resource written straight under `imports`, without refusing a function that is called `resource`. */
function belongsToResource({ key, value }: Pair): boolean {
  if (key.text !== 'resource' || value.kind !== 'mapping') return false;
  return Object.keys(shape.ResourceMembers.entries).some((each) => value.pairs.has(each));
}

/** Notices a function written straight under `imports`, without refusing one that is called `params`. */
function belongsToFunction({ key, value }: Pair): boolean {
  if (key.text === 'result') return value.kind === 'scalar' && !isNothing(value);
  if (key.text !== 'params' || value.kind !== 'mapping' || value.pairs.size === 0) return false;
  const known = Object.values(shape.IMPORTS).flatMap(({ entries }) => Object.keys(entries));
  return !known.some((each) => value.pairs.has(each));
}

function readEntry(
  { key, value }: Pair,
  shapes: typeof shape.IMPORTS | typeof shape.EXPORTS,
  typeReader: TypeReader,
  diagnostics: Diagnostics,
): { entry: Entry; form: Form<string> } {
  const has = (marker: string): boolean => value.kind === 'mapping' && value.pairs.has(marker);
  const kind = has('global') ? 'global' : has('memory') ? 'memory' : 'function';
  const form = new Form<string>(value, shapes[kind], `a ${kind}`, diagnostics);
  const named = nameOf(key, diagnostics, LINK_HINT);
  const linked: Linked = { ...named, doc: form.text('doc'), link: form.text('link') ?? named.name };

  switch (kind) {
    case 'memory':
      return { form, entry: { ...linked, kind, ...readSize(form.node(kind) ?? value, diagnostics) } };
    case 'global': {
      const type = (form.text('global') ?? 'i32').replace(/^s/, 'i') as GlobalKind;
      return { form, entry: { ...linked, kind, type, mutable: form.flag('mutable') ?? false } };
    }
    case 'function':
      return { form, entry: readFunction(linked, form, typeReader, diagnostics) };
  }
}

function readSize(node: Node, diagnostics: Diagnostics): { min: number; max: number | undefined } {
  const form = new Form(node, shape.MemorySize, "a memory's size", diagnostics);
  const min = Number(form.text('min') ?? 0);
  const written = form.scalar('max');
  const max = written && Number(written.text);
  if (max !== undefined && max < min)
    diagnostics.error(written?.place, `\`max\` is less than \`min\`, which is ${min}`);
  return { min, max };
}
