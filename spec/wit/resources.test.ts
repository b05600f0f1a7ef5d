import { componentEmbed } from '@bytecodealliance/jco';
import { describe, expect, it } from 'vitest';
import { guestResourceLinks, hostResourceLinks } from '../resources.js';
import { formatType, functionsOf } from '../types.js';
import { readWit } from './read.js';

const whole = (body: string) => `package my:pkg;\n${body}`;

function read(body: string) {
  const { contract, diagnostics } = readWit(whole(body), { world: 'w' });
  expect(diagnostics).toEqual([]);
  return contract!;
}

const problemsOf = (body: string) =>
  readWit(whole(body), { world: 'w' }).diagnostics.map(({ message }) => message);

const signaturesOf = (body: string) =>
  functionsOf(read(body)).map(
    ({ link, params, result }) =>
      `${link}(${params.map(({ type }) => formatType(type)).join(', ')})${result ? ` -> ${formatType(result)}` : ''}`,
  );

const resourcesOf = (body: string) =>
  read(body).resources.map(({ name, implementer, link }) => `${name}: ${implementer}'s ${link}`);

const FILES = `interface files {
  /// An open file.
  resource file {
    constructor(name: string);
    /// In bytes.
    size: async func() -> u64;
    open: static func(name: string) -> option<own<file>>;
    @unstable(feature = later) watch: func() -> stream<u8>;
  }
  record entry { file: file }
  record point { x: u32 }
}`;
const USERS = 'interface users { use files.{entry, point}; show: func(e: entry, at: point); }';
const CLOCK =
  'world v { resource clock { constructor(); now: func(); } export run: func(c: borrow<clock>); }';

describe('a resource', () => {
  it('has a constructor, methods and static functions, with their docs', () => {
    const body = `${FILES} world w { import files; }`;
    expect(signaturesOf(body)).toEqual([
      '[constructor]file(string) -> file',
      '[method]file.size(borrow<file>) -> u64',
      '[static]file.open(string) -> option<file>',
    ]);
    expect(read(body)).toMatchObject({
      resources: [{ doc: 'An open file.', module: { name: 'files' } }],
      imports: [{ entries: [{}, { doc: 'In bytes.' }, {}] }],
    });
  });

  it('may have a constructor that fails, and may mention one that mentions it', () => {
    const body =
      'world w { resource a { constructor(b: b) -> result<a, u8>; } resource b { get: func() -> a; } }';
    expect(signaturesOf(body)).toEqual([
      '[constructor]a(b) -> result<a, u8>',
      '[method]b.get(borrow<b>) -> a',
    ]);
  });

  it('is the same one through `use` and aliases', () => {
    const body = `${FILES} interface more { use files.{file as doc}; type page = doc; }
      world w { use more.{page}; export f: func(a: borrow<page>, b: own<page>, c: page); }`;
    expect(signaturesOf(body).at(-1)).toBe('f(borrow<file>, file, page)');
    expect(resourcesOf(body)).toEqual(["file: host's file"]);
  });

  it('is two types if its interface is both imported and exported, and so is what holds it', () => {
    const body = `${FILES} ${USERS} world w {
      use files.{file}; import users; export files; export users; export f: func(f: file); }`;
    expect(resourcesOf(body)).toEqual(["file: host's file", "exported-file: guest's file"]);
    expect(read(body).types).toMatchObject([
      { name: 'entry', fields: [{ type: { resource: { implementer: 'host' } } }] },
      { name: 'exported-entry', fields: [{ type: { resource: { implementer: 'guest' } } }] },
      { name: 'point' },
    ]);
    expect(signaturesOf(body).filter((each) => !each.includes('['))).toEqual([
      'show(entry, point)',
      'f(file)',
      'my:pkg/users#show(exported-entry, point)',
    ]);
  });

  it('is another type under each label, and under each name that an `include` gives it', () => {
    expect(resourcesOf(`${FILES} world w { import files; import spare: files; }`)).toEqual([
      "file: host's file",
      "spare-file: host's file",
    ]);
    const body = `${CLOCK} world w { include v; include v with { clock as timer, run as go } }`;
    expect(signaturesOf(body).slice(-4)).toEqual([
      '[constructor]timer() -> timer',
      '[method]timer.now(borrow<timer>)',
      'run(borrow<clock>)',
      'go(borrow<timer>)',
    ]);
  });

  it('is asked of the host only if the world reaches it, and a stream is refused only then', () => {
    const io = `interface io { record point { x: u8 } resource a; resource b { wait: func() -> future; id: func(); } }`;
    const using = (name: string) => `${io} world w { use io.{${name}}; export f: func(x: ${name}); }`;
    expect(read(using('point')).imports).toEqual([]);
    expect(signaturesOf(using('a'))).toEqual(['[method]b.id(borrow<b>)', 'f(a)']);
    expect(problemsOf(using('b'))).toEqual(['gims does not support `future` types']);
  });

  it.each([
    ['resource r { constructor(); constructor(a: u8); }', 'the resource `r` can have only one constructor'],
    ['resource r { constructor() -> u8; }', 'the constructor of `r` can only return'],
    ['resource r { f: func(); f: static func(); }', 'duplicate name `f`'],
    ['resource r { f: func(self: u8); }', 'duplicate name `self`'],
    ['resource r { f: func() -> borrow<r>; }', 'cannot hold `borrow<r>`'],
    ['resource r { type t = u8; }', 'expected a function, `constructor` or `}`, found `type`'],
    ['resource r; type h = own<r>; import f: func(a: borrow<h>);', '`borrow` takes a resource'],
  ])('is refused if it is written %j', (body, problem) => {
    expect(problemsOf(`world w { ${body} }`)).toEqual([expect.stringContaining(problem)]);
  });
});

it.each([
  `${FILES} ${USERS} world w { import users; export files; export users; }`,
  `${FILES} world w { import spare: files; export mine: interface { resource r { get: func(); } resource bare; } }`,
  `${CLOCK} world w { include v with { clock as timer } }`,
  `${FILES} interface i { resource bare; } world w { use files.{point}; import i; export i; }`,
])("has the names of wasm-tools' dummy module: %#", async (body) => {
  const witSource = whole(body.replace('async ', ''));
  const dummy = new WebAssembly.Module(await componentEmbed({ witSource, world: 'w', dummy: true }));
  const theirs = [
    ...WebAssembly.Module.imports(dummy).map(({ module, name }) => `${module}|${name}`),
    ...WebAssembly.Module.exports(dummy).map(({ name }) => name),
  ].filter((name) => name.includes('|') && !name.endsWith('_post'));

  // The dummy has the `cm32p2` form of each name.
  const { imports, exports, resources } = read(body);
  const ours = [
    ...imports.flatMap((module) => module.entries.map(({ link }) => `${module.link}|${link}`)),
    ...exports.map(({ link }) => (link.includes('#') ? link : `#${link}`)),
    ...resources.flatMap((resource) => {
      if (resource.implementer === 'host') return Object.values(hostResourceLinks(resource)).join('|');
      const { module, destructor, ...names } = guestResourceLinks(resource);
      return [destructor, ...Object.values(names).map((name) => `${module}|${name}`)];
    }),
  ].map((name) =>
    `cm32p2|${name}`
      .replace('$root|', '')
      .replace('[export]', '_ex_')
      .replace('#', '|')
      .replace(/\[(?:resource-)?(new|rep|drop|dtor)\](.*)/, '$2_$1'),
  );
  expect(ours.sort()).toEqual(theirs.sort());
});
