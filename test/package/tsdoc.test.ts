// What an editor shows for the public API, read from the built declarations.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { ROOT, scratch } from '../support/project.js';

/** Generated, for generated code alone, or not code. */
const UNDOCUMENTED = [
  './indicator',
  './abi/v1',
  './abi/v1/async',
  './abi/v1/guest',
  './abi/v1/worker',
  './schema.json',
];

const ENTRIES = Object.entries<string>(JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).exports)
  .filter(([path]) => !UNDOCUMENTED.includes(path))
  .map(([path, file]) => ({ entry: `gims${path.slice(1)}`, file: join(ROOT, file.replace(/js$/, 'd.ts')) }));

const OPTIONS: ts.CompilerOptions = {
  strict: true,
  skipLibCheck: true,
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ESNext,
  types: ['node'],
  typeRoots: [join(ROOT, 'node_modules/@types')],
};

const program = ts.createProgram(
  ENTRIES.map(({ file }) => file),
  OPTIONS,
);
const checker = program.getTypeChecker();

function exportsOf(entry: string) {
  const { file } = ENTRIES.find((each) => each.entry === entry)!;
  return checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!);
}

/** The exports as they are declared, with a namespace's own in its place. */
function declared(symbols: ts.Symbol[]): ts.Symbol[] {
  return symbols
    .map((symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol))
    .flatMap((symbol) =>
      symbol.flags & ts.SymbolFlags.ValueModule ? declared(checker.getExportsOfModule(symbol)) : [symbol],
    );
}

const hasDoc = (subject: ts.Symbol | ts.Signature) => subject.getDocumentationComment(checker).length > 0;

const examplesOf = (symbol: ts.Symbol) =>
  symbol
    .getJsDocTags(checker)
    .filter(({ name }) => name === 'example')
    .map(({ text }) => ts.displayPartsToString(text));

const isPublic = (declaration: ts.Declaration | undefined) =>
  declaration !== undefined &&
  !program.isSourceFileDefaultLibrary(declaration.getSourceFile()) &&
  !declaration.getSourceFile().fileName.includes('/@types/') &&
  !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier);

/** The constructors and the members, inherited and static ones too, of a class, an interface or a type. */
function membersOf(symbol: ts.Symbol) {
  const instance = checker.getDeclaredTypeOfSymbol(symbol);
  const statics = symbol.flags & ts.SymbolFlags.Class ? [checker.getTypeOfSymbol(symbol)] : [];
  const isError = instance.getProperty('stack') !== undefined;
  return [
    ...[instance, ...statics]
      .flatMap((type) => type.getProperties())
      .filter(({ name }) => !name.includes('#') && !(isError && name === 'name'))
      .filter(({ declarations }) => isPublic(declarations?.[0]))
      .map((member) => ({ name: member.name, member })),
    ...statics
      .flatMap((type) => type.getConstructSignatures())
      .filter(({ declaration }) => isPublic(declaration))
      .map((member) => ({ name: 'constructor', member })),
  ];
}

describe.each(ENTRIES)('$entry', ({ entry }) => {
  const symbols = declared(exportsOf(entry));

  it('has a doc comment and an example on every export', () => {
    expect(symbols).not.toEqual([]);
    const bare = symbols.filter((symbol) => !hasDoc(symbol) || examplesOf(symbol).length === 0);
    expect(bare.map(({ name }) => name)).toEqual([]);
  });

  it('has a doc comment on every member', () => {
    const bare = symbols.flatMap((symbol) =>
      membersOf(symbol).flatMap(({ name, member }) => (hasDoc(member) ? [] : `${symbol.name}.${name}`)),
    );
    expect(bare).toEqual([]);
  });
});

/**
 * What an example may use without making it: the exports of its own entry point, then those of `gims` and
 * `gims/wasi`, a plug-in's bindings, and a few values of the entry point's own types.
 */
function preludeFor(entry: string) {
  const sources = new Map(
    ['gims/wasi', 'gims', entry].flatMap((source) => exportsOf(source).map(({ name }) => [name, source])),
  );
  return [
    ...[...sources].map(([name, source]) => `import { ${name} } from '${source}';`),
    "import { load, type Plugin } from 'gims/indicator';",
    'declare const imports: Parameters<typeof load>[1], bytes: Uint8Array, store: Store, module: Module;',
    `declare const instance: ${entry === 'gims/wasmi' ? 'ModuleRef' : 'Instance'};`,
    "declare const context: import('gims/go').InstanceContext;",
  ].join('\n');
}

it('every example type-checks', () => {
  const files = ENTRIES.map(({ entry }) => {
    const symbols = declared(exportsOf(entry));
    const members = symbols.flatMap((symbol) => checker.getDeclaredTypeOfSymbol(symbol).getProperties());
    const examples = [...symbols, ...members.filter(({ declarations }) => isPublic(declarations?.[0]))]
      .flatMap(examplesOf)
      .map((example) => `{\n${example}\n}`);
    return [`${entry.replaceAll('/', '-')}.ts`, [preludeFor(entry), ...examples].join('\n')] as const;
  });
  const folder = scratch(Object.fromEntries(files));
  const examples = ts.createProgram(
    files.map(([name]) => join(folder, name)),
    OPTIONS,
  );
  const errors = ts.getPreEmitDiagnostics(examples).map(({ file, start, messageText }) => {
    const line = file?.text.split('\n')[file.getLineAndCharacterOfPosition(start!).line];
    return `${line}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`;
  });
  expect(errors).toEqual([]);
});
