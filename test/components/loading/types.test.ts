// A component's own types against the contract's. wasm-tools makes each component, from a world that differs a little.
import { join } from 'node:path';
import { components } from 'gims/components';
import { beforeAll, expect, it } from 'vitest';
import { bindingsOf, failure } from '../../host/support.js';
import { ROOT } from '../../support/project.js';
import { componentFor, componentOf, generateWorld, importFrom } from './support.js';

const INTERFACES = `
  interface disk {
    resource file { size: func() -> u64; }
    resource folder;
    flags mode { read, write }
    open: func(name: string, mode: mode) -> result<file, u8>;
  }
  interface shapes {
    use disk.{file, folder};
    record point { x: s32, y: s32 }
    enum unit { mm, inch }
    variant shape { dot, line(tuple<point, point>), path(list<option<point>>) }
    resource canvas { draw: func(shapes: list<shape>, unit: unit); }
    save: func(canvas: borrow<canvas>, to: borrow<file>);
  }`;
const WORLD = 'import disk; export shapes; export area: func(width: u32, height: u32) -> u32;';
const WIT = `package test:sample@1.2.0; ${INTERFACES} world sample { ${WORLD} }`;

let compile: (source: Uint8Array, options?: object) => Promise<unknown>;
beforeAll(async () => {
  ({ compile } = await importFrom(await generateWorld(WORLD, INTERFACES)));
});

async function mismatchesWith(from: string | RegExp, to: string) {
  const edited = WIT.replace(from, to);
  expect(edited).not.toBe(WIT);
  return compile(await componentFor(edited), { components }).then(
    () => [],
    (error) => (error.code === 'link' ? error.message.split('\n  - ').slice(1) : error),
  );
}

const DRAW = '"test:sample/shapes@1.2.0#[method]canvas.draw"';
const OPEN = '"test:sample/disk@1.2.0.open"';
const SAVE = '"test:sample/shapes@1.2.0#save"';

it.each([
  ['y: s32', 'y: u32', `${DRAW}, at shapes[].line[0].y`, 'u32', 'i32'],
  ['x: s32, y: s32', 'y: s32, x: s32', `${DRAW}, at shapes[].line[0]`, 'the field "y"', 'the field "x"'],
  ['y: s32', 'y: s32, z: s32', `${DRAW}, at shapes[].line[0]`, 'the field "z"', 'no more fields'],
  ['option<point>', 'option<u64>', `${DRAW}, at shapes[].path[].some`, 'u64', 'record'],
  ['tuple<point, point>', 'tuple<point>', `${DRAW}, at shapes[].line`, '1 item', '2'],
  ['dot,', 'dot(u8),', `${DRAW}, at shapes[].dot`, 'u8', 'nothing'],
  ['mm, inch', 'mm', `${DRAW}, at unit`, 'no more cases', 'the case "inch"'],
  ['read, write', 'write, read', `${OPEN}, at mode`, 'the flag "write"', 'the flag "read"'],
  ['name: string', 'name: list<u8>', `${OPEN}, at name`, 'list', 'string'],
  ['result<file, u8>', 'result<file>', `${OPEN}, at result.err`, 'nothing', 'u8'],
  ['borrow<file>', 'file', `${SAVE}, at to`, 'own', 'borrow'],
  [
    'borrow<file>',
    'borrow<folder>',
    `${SAVE}, at to`,
    'the resource "test:sample/disk@1.2.0#folder"',
    'File',
  ],
  [
    'borrow<file>',
    'borrow<canvas>',
    `${SAVE}, at to`,
    'the resource "test:sample/shapes@1.2.0#canvas"',
    'File',
  ],
  [', height: u32', '', '"area"', '1 parameter', '2'],
  ['u32) -> u32', 'u32)', '"area", at result', 'nothing', 'u32'],
])('names the place where %s has become %s', async (from, to, place, inComponent, inContract) => {
  expect(await mismatchesWith(from, to)).toEqual([
    `${place}: the component has ${inComponent}, but the contract has ${inContract}`,
  ]);
});

it.each([
  ['1.2.0', '1.9.3'],
  [/point/g, 'spot'],
  ['width', 'breadth'],
  ['enum unit', 'variant unit'],
  ['size: func() -> u64;', ''],
  ['export area', 'export extra: interface { resource r { constructor(name: string); } } export area'],
])('takes a component in which %s has become "%s"', async (from, to) => {
  expect(await mismatchesWith(from, to)).toEqual([]);
});

it('names what is missing on either side', async () => {
  expect(await mismatchesWith('export area', 'import area')).toEqual([
    'the component imports "$root.area", which the contract does not have',
    expect.stringContaining('does not export "area"'),
  ]);
  expect(await mismatchesWith('1.2.0', '2.0.0')).toContain(
    'the component imports "test:sample/disk@2.0.0.open", which the contract does not have',
  );
});

it('refuses two versions of an interface that each have a resource of the contract', async () => {
  const bindings = await importFrom(await generateWorld('export i;', 'interface i { resource r; }'));
  const component = await componentOf(
    '(type $old (resource (rep i32))) (type $new (resource (rep i32)))',
    '(instance $old (export "r" (type $old))) (export "test:sample/i@1.2.0" (instance $old))',
    '(instance $new (export "r" (type $new))) (export "test:sample/i@1.3.0" (instance $new))',
  );
  await expect(bindings.compile(component, { components })).rejects.toMatchObject(
    failure('link', `"test:sample/i@1.2.0#r" and "test:sample/i@1.3.0#r" could each be the contract's R`),
  );
});

it('compares types that share their parts without writing them out', async () => {
  const types = Array.from({ length: 17 }, (_, n) => `record t${n + 1} { a: list<t${n}>, b: list<t${n}> }`);
  const functions = Array.from({ length: 30 }, (_, n) => `export f${n}: func(value: t16);`);
  const body = `type t0 = u8; ${types.join(' ')} ${functions.join(' ')}`;
  const fields = `
    (core module $M (memory (export "m") 1) (func (export "f") (param i32 i32 i32 i32))
      (func (export "r") (param i32 i32 i32 i32) (result i32) unreachable))
    (core instance $m (instantiate $M)) (type $t0 u8)
    ${types.map((_, n) => `(type $t${n + 1} (record (field "a" (list $t${n})) (field "b" (list $t${n}))))`).join(' ')}
    (func $f (param "value" $t16) (canon lift (core func $m "f") (memory (core memory $m "m")) (realloc (core func $m "r"))))
    ${functions.map((_, n) => `(export "f${n}" (func $f))`).join(' ')}`;
  const bindings = await importFrom(await generateWorld(body));
  await expect(bindings.compile(await componentOf(fields), { components })).resolves.toBeDefined();
});

it("takes a YAML contract's maps, optional exports and fingerprint: false", async () => {
  const { load } = await bindingsOf(`exports:
    count_all: { params: { by_name: 'map<string, u8>' }, result: u32 }
    loose: { params: { value: u32 }, fingerprint: false }
    absent: { optional: true }`);
  const component = await componentFor(`package a:b; world w {
    export count-all: func(pairs: list<tuple<string, u8>>) -> u32; export loose: func(value: char); }`);
  const { exports } = await load(component, {}, { components });
  expect(Object.values(exports).map((each) => typeof each)).toEqual(['function', 'function', 'undefined']);
});

it('refuses bindings that were generated before they carried types', async () => {
  const stored = await importFrom(join(ROOT, 'test/stored/v1'));
  const component = await componentFor('package a:b; world w { export other: func(); }');
  await expect(stored.compile(component, { components })).rejects.toMatchObject(
    failure('link', 'run gims-gen again'),
  );
});
