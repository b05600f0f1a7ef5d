import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/project.js';

const FOLDER = join(ROOT, 'test/awkward/contracts');

/** The contracts that must compile in every target. */
export const AWKWARD_CONTRACTS = readdirSync(FOLDER).map((file) => ({ file, path: join(FOLDER, file) }));

/** The distinct identifiers of some `code` that a contract may use as names. */
export function namesIn(code: string) {
  const withoutComments = code.replace(/\/\/.*|\/\*[^]*?\*\//g, '');
  const identifiers = withoutComments.match(/\b[A-Za-z]\w{0,39}\b/g) ?? [];
  const byLetters = new Map(identifiers.map((name) => [name.toLowerCase().replaceAll('_', ''), name]));
  return [...byLetters.values()].filter((name) => !/^(memory|cabi_|gims_shapes|zz)/.test(name));
}

/**
 * A contract, as JSON, with each identifier of some generated `code` in every place that takes a name.
 * Feeding a target its own output finds the clashes that a list written by hand would miss.
 */
export function contractOfIdentifiers(code: string) {
  const names = namesIn(code);
  const each = (value: unknown, keys = names) => Object.fromEntries(keys.map((name) => [name, value]));
  const typeNames = names.map((name) => name[0]!.toUpperCase() + name.slice(1));
  const switches = Array.from({ length: Math.ceil(names.length / 32) }, (_, index) => [
    `ZzFlags${index}`,
    { flags: names.slice(index * 32, index * 32 + 32) },
  ]);
  // A parameter is a local of the glue, where it could hide a helper or a type.
  const calls = Object.fromEntries(
    names.map((name) => [name, { params: { [name]: 'string', zzOn: 'bool' }, result: 'string' }]),
  );
  const carry = { params: each('option<u8>'), result: 'tuple<ZzRecord, ZzVariant, ZzEnum, ZzTypes>' };
  return JSON.stringify({
    name: 'identifiers',
    constants: each({ type: 'u8', value: 1 }),
    types: {
      ...each({ record: { text: 'string' } }, typeNames),
      ...Object.fromEntries(switches),
      ZzTypes: { variant: Object.fromEntries(typeNames.map((name) => [name, name])) },
      ZzRecord: { record: each('u8') },
      ZzVariant: { variant: each('string') },
      ZzEnum: { enum: names },
    },
    imports: { ...each({ ping: {} }), zz: { ...calls, zzCarry: carry } },
    exports: { ...calls, zzCarry: carry },
  });
}

/** A small contract for which a target writes each of its helpers. */
export const EVERY_KIND_OF_GLUE = `
name: a
types:
  B: { flags: [c] }
  D: { variant: { e: f32, f: 'map<i8, cstring>' } }
imports:
  g:
    h: { params: { i: D, j: option<bytes> }, result: 'result<list<string>, B>' }
    k: { params: { l: 'tuple<D, D, D, D, D, D>' }, result: B }
exports:
  m: { params: { i: D, j: 'tuple<D, D, D, D, D>' }, result: list<D> }
  n: { params: { i: D }, result: string, optional: true }
`;

/** What the host says against a starter's module, apart from the globals that some languages must leave out. */
export async function linkProblems(bindings: { compile(path: string): Promise<unknown> }, path: string) {
  try {
    await bindings.compile(path);
    return [];
  } catch (error) {
    const [heading = '', ...lines] = (error as Error).message.split('\n');
    return (lines.length > 0 ? lines : [heading]).filter((line) => !line.includes('"counter"'));
  }
}
