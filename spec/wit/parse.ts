// The grammar of packages, interfaces and worlds.
import type { Named, Place } from '../model.js';
import { parsePreamble, parseVersion } from './parse-preamble.js';
import { parseDefinition, parseFunction } from './parse-types.js';
import type {
  Definition,
  Extern,
  FileSyntax,
  FunctionSyntax,
  Include,
  InterfaceSyntax,
  PackageName,
  PackagePart,
  Path,
  Rename,
  WorldSyntax,
} from './syntax.js';
import { Tokens, WitError } from './tokens.js';

type PackageItem = PackagePart['items'][number];

/** Throws a `WitError` at the first mistake. */
export function parseFile(text: string, source: Place['source']): FileSyntax {
  const tokens = new Tokens(text, source);
  const { place } = tokens.peek();
  const items: PackageItem[] = [];
  const nested: PackagePart[] = [];
  let own: PackageName | undefined;
  for (let first = true; tokens.peek().kind !== 'end'; first = false) {
    const start = tokens.peek().place;
    if (!tokens.accept('package')) {
      items.push(...parsePackageItem(tokens));
      continue;
    }
    const name = { ...parsePackageName(tokens), version: parseVersion(tokens) };
    if (first && !tokens.sees('{')) {
      tokens.expect(';');
      own = name;
    } else {
      const inner: PackageItem[] = [];
      const outerGates = tokens.gates.length;
      tokens.expect('{');
      while (!tokens.accept('}')) inner.push(...parsePackageItem(tokens));
      nested.push({
        package: name,
        place: start,
        items: inner,
        gates: tokens.gates.splice(outerGates),
        flaws: [],
      });
    }
  }
  return { package: own, place, items, nested, gates: tokens.gates, flaws: tokens.flaws };
}

function parsePackageItem(tokens: Tokens): PackageItem[] {
  const { doc, unstable } = parsePreamble(tokens);
  let item: PackageItem;
  if (tokens.accept('interface')) item = parseInterface(tokens, { ...tokens.name(), doc });
  else if (tokens.accept('world')) item = parseWorld(tokens, { ...tokens.name(), doc });
  else if (tokens.accept('use')) {
    const path = parsePath(tokens);
    const { name, place } = tokens.accept('as') ? tokens.name() : path;
    tokens.expect(';');
    item = { form: 'shorthand', name, place, path };
  } else throw tokens.unexpected('`interface`, `world`, `use` or `package`');
  return unstable ? [] : [item];
}

function parseInterface(tokens: Tokens, name: Named): InterfaceSyntax {
  const definitions: Definition[][] = [];
  const functions: FunctionSyntax[] = [];
  tokens.expect('{');
  while (!tokens.accept('}')) {
    const { doc, unstable } = parsePreamble(tokens);
    const defined = parseDefinitions(tokens, doc);
    if (defined) {
      if (!unstable) definitions.push(defined);
      continue;
    }
    if (tokens.peek().kind !== 'name' && !tokens.sees(':', 1)) {
      throw tokens.unexpected('a function, a type definition, `use` or `}`');
    }
    const functionName = { ...tokens.name(), doc };
    tokens.expect(':');
    const entry = parseFunction(tokens, functionName);
    if (!unstable) functions.push(entry);
  }
  return { ...name, form: 'interface', definitions: definitions.flat(), functions };
}

function parseWorld(tokens: Tokens, name: Named): WorldSyntax {
  const definitions: Definition[][] = [];
  const items: (Extern | Include)[] = [];
  tokens.expect('{');
  while (!tokens.accept('}')) {
    const { doc, unstable } = parsePreamble(tokens);
    const found = parseDefinitions(tokens, doc) ?? parseWorldItem(tokens, doc);
    if (unstable) continue;
    if (Array.isArray(found)) definitions.push(found);
    else items.push(found);
  }
  return { ...name, form: 'world', definitions: definitions.flat(), items };
}

function parseWorldItem(tokens: Tokens, doc: string | undefined): Extern | Include {
  for (const form of ['import', 'export'] as const) {
    if (tokens.accept(form)) return { form, item: parseExtern(tokens, doc) };
  }
  if (!tokens.accept('include')) {
    throw tokens.unexpected('`import`, `export`, `include`, `use`, a type definition or `}`');
  }
  const path = parsePath(tokens);
  if (!tokens.accept('with')) {
    tokens.expect(';');
    return { form: 'include', path, renames: new Map() };
  }
  const renames = tokens.list('{', '}', () => parseRename(tokens));
  for (const { from, to } of renames) {
    if (from === to) tokens.tolerate(from.place, `\`${from.name}\` needs \`as\` and a new name`);
  }
  if (tokens.sees(';')) tokens.tolerate(tokens.next().place, 'no `;` follows `include … with { … }`');
  return { form: 'include', path, renames: new Map(renames.map((rename) => [rename.from.name, rename])) };
}

function parseExtern(tokens: Tokens, doc: string | undefined): Extern['item'] {
  let label: Named | undefined;
  if (tokens.sees(':', 1) && !tokens.sees('/', 3)) {
    label = { ...tokens.name(), doc };
    tokens.expect(':');
    if (tokens.accept('interface')) return parseInterface(tokens, label);
    if (tokens.peek().kind !== 'name') return parseFunction(tokens, label);
  }
  const path = parsePath(tokens);
  tokens.expect(';');
  return { form: 'reference', path, label, doc };
}

/** A type definition, or the names of a `use`, if either starts here. */
function parseDefinitions(tokens: Tokens, doc: string | undefined): Definition[] | undefined {
  if (tokens.sees(':', 1) || !tokens.accept('use')) {
    const definition = parseDefinition(tokens, doc);
    return definition && [definition];
  }
  const from = parsePath(tokens);
  tokens.expect('.');
  const names = tokens.list('{', '}', () => parseRename(tokens));
  tokens.expect(';');
  return names.map(({ from: original, to }) => ({
    ...to,
    form: 'use',
    from,
    original,
    size: to.name.length,
  }));
}

function parseRename(tokens: Tokens): Rename {
  const from = tokens.name();
  return { from, to: tokens.accept('as') ? tokens.name() : from };
}

function parsePath(tokens: Tokens): Path {
  const { place } = tokens.peek();
  if (!tokens.sees(':', 1)) return { name: tokens.name().name, place };
  const owner = parsePackageName(tokens);
  tokens.expect('/');
  const { name } = tokens.name();
  return { name, place, package: { ...owner, version: parseVersion(tokens) } };
}

function parsePackageName(tokens: Tokens): Omit<PackageName, 'version'> {
  const namespace = tokens.name().name;
  tokens.expect(':');
  const { name } = tokens.name();
  if (tokens.sees(':')) throw new WitError('gims does not support nested namespaces', tokens.peek().place);
  return { namespace, name };
}
