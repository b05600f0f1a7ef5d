// Random contracts whose resources are tangled across modules, and whose names get in each other's way.
import { componentEmbed, componentNew } from '@bytecodealliance/jco';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { Contract, FunctionEntry, Type } from '../../spec/model.js';
import { readContract } from '../../spec/read.js';
import { childrenOf, isFunction, isHandle, resolve } from '../../spec/types.js';
import { witEntryName, witExportName, witModuleName } from '../../spec/wit-names.js';
import { readWit } from '../../spec/wit/read.js';
import { generateWit } from './index.js';

const CONTRACTS = 150;
const RESOURCES = ['Use', 'Types', 'TextFile', 'Guest', 'Borrow'];
const FUNCTIONS = ['use', 'text_file', 'guest', 't0', 'static', 'open'];

function randomContract(seed: number) {
  const dice = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 400 });
  const below = (limit: number) => dice.pop()! % limit;
  const pick = <Item>(items: Item[]) => items[below(items.length)]!;

  const modules = { types: {}, world: {}, c: {} };
  const exports = {};
  const homes = new Map(RESOURCES.map((name) => [name, pick([...Object.values(modules), exports])]));
  const hosts = RESOURCES.filter((name) => homes.get(name) !== exports);
  const types = { Plain: { enum: ['a'] } };
  const type = (resources: string[], mayBorrow: boolean, depth = 2): string => {
    const part = () => type(resources, mayBorrow, depth - 1);
    const define = (definition: unknown) => {
      const name = `T${Object.keys(types).length - 1}`;
      types[name] = definition;
      return name;
    };
    const handle = (name = 'u8') => (mayBorrow && name !== 'u8' && below(2) ? `borrow<${name}>` : name);
    const leaves = [() => 'Plain', () => 'string', () => handle(resources[below(5)])];
    const branches = [
      () => `list<${part()}>`,
      () => `result<${part()}, ${part()}>`,
      () => define({ record: { a: part(), b: part() } }),
      () => define(part()),
    ];
    return pick(depth > 0 ? [...leaves, ...branches] : leaves)();
  };
  const signature = (home: object) => {
    const resources = home === exports ? RESOURCES : hosts;
    return { params: { it: type(resources, true) }, result: type(resources, false) };
  };

  for (const [name, home] of homes) {
    const constructor = pick([{}, { result: `result<${name}, Plain>` }]);
    const members = [
      {},
      { constructor },
      { methods: { list: signature(home) } },
      { statics: { own: signature(home) } },
    ];
    home[name] = { resource: pick(members) };
  }
  for (const name of FUNCTIONS) {
    const home = pick([...Object.values(modules), exports]);
    home[name] = signature(home);
  }
  return JSON.stringify({ name: 'world', version: '1.2.0', types, imports: modules, exports });
}

function structure(written: Type): unknown {
  const type = resolve(written);
  if (isHandle(type)) return [type.kind, type.resource.implementer, type.resource.link];
  return [type.kind, ...childrenOf(type).map(structure)];
}

/** Each function's types, by its name in the WIT form. */
function functionsOf(contract: Contract, from: 'yaml' | 'wit') {
  const typesOf = ({ params, result }: FunctionEntry) => [
    params.map(({ name, type }) => [name, structure(type)]),
    result && structure(result),
  ];
  const imports = contract.imports.flatMap((module) =>
    module.entries.filter(isFunction).map((entry) => {
      const path =
        from === 'wit' ? [module.link, entry.link] : [witModuleName(contract, module), witEntryName(entry)];
      return [path.join(' '), typesOf(entry)];
    }),
  );
  const exports = contract.exports
    .filter(isFunction)
    .map((entry) => [from === 'wit' ? entry.link : witExportName(contract, entry), typesOf(entry)]);
  return Object.fromEntries([...imports, ...exports]);
}

/** One of the host's that no function mentions is not read back, since it can never cross. */
const guestResources = ({ resources }: Contract) =>
  resources.filter(({ implementer }) => implementer === 'guest').map(({ link }) => link);

it('writes WIT that jco accepts, and that reads back as the same functions and resources', async () => {
  let written = 0;
  for (let seed = 1; seed <= CONTRACTS; seed++) {
    const { contract } = readContract(randomContract(seed));
    const text = contract && generateWit(contract).files[0]?.text;
    if (!text) continue;
    written++;

    const dummy = await componentEmbed({ witSource: text, dummy: true });
    await expect(componentNew(dummy), text).resolves.toBeDefined();
    const { contract: readBack, diagnostics } = readWit(text);
    expect(diagnostics, text).toEqual([]);
    expect(functionsOf(readBack!, 'wit'), text).toEqual(functionsOf(contract, 'yaml'));
    expect(guestResources(readBack!), text).toEqual(guestResources(contract));
  }
  // The others are refused, mostly for a resource and a function of one name.
  expect(written).toBeGreaterThan(CONTRACTS / 5);
});
