import { describe, expect, it } from 'vitest';
import { formatDiagnostics } from './diagnostics.js';
import { shapeOf } from './fingerprint.js';
import { layoutOf } from './layout.js';
import { readContract } from './read.js';
import { guestResourceLinks, handlesIn, hostResourceLinks, membersOfResource } from './resources.js';
import { signatureOf } from './signature.js';
import { formatType } from './types.js';
import { witExportName, witGuestResourceLinks, witHostResourceLinks } from './wit-names.js';

const STORE = `name: store
version: 1.2.0
types:
  Job: { record: { from: borrow<Bucket>, into: 'list<option<JsonParser>>', again: borrow<Bucket> } }
imports:
  kv:
    link: env
    Bucket:
      doc: Holds values.
      resource:
        constructor: { params: { name: string } }
        methods:
          get_all: { params: { key: string }, result: option<bytes> }
        statics:
          open: { params: { name: string }, result: 'result<own<Bucket>, string>' }
  empty:
    Marker: { resource: }
exports:
  JsonParser:
    resource:
      constructor:
      methods: { feed: { params: { text: string }, result: u32 }, constructor: {} }
  index: { params: { from: borrow<Bucket> } }
  runJob: { params: { job: Job } }
`;

function read(source) {
  const { contract, diagnostics, text } = readContract(source);
  if (diagnostics.length > 0) throw new Error(formatDiagnostics(diagnostics, 'c.yaml', text));
  return contract;
}

const signature = ({ link, params, result }) =>
  `${link}(${params.map(({ name, type }) => `${name}: ${formatType(type)}`).join(', ')}) ${result ? formatType(result) : ''}`.trim();

describe('resources in YAML', () => {
  const contract = read(STORE);
  const [bucket, marker, parser] = contract.resources;

  it('belong to the side that their place says', () => {
    expect(contract.resources).toMatchObject([
      {
        name: 'Bucket',
        link: 'bucket',
        doc: 'Holds values.',
        implementer: 'host',
        module: { name: 'kv', link: 'env' },
      },
      { name: 'Marker', implementer: 'host' },
      { name: 'JsonParser', link: 'json-parser', implementer: 'guest' },
    ]);
    expect(contract.imports.map(({ name, entries }) => [name, entries.length])).toEqual([
      ['kv', 3],
      ['empty', 0],
    ]);
  });

  it('have members that are ordinary functions', () => {
    expect([bucket, marker, parser].map((each) => membersOfResource(contract, each).map(signature))).toEqual([
      [
        '[constructor]bucket(name: string) Bucket',
        '[method]bucket.get-all(self: borrow<Bucket>, key: string) option<list<u8>>',
        '[static]bucket.open(name: string) result<Bucket, string>',
      ],
      [],
      [
        '[constructor]json-parser() JsonParser',
        '[method]json-parser.feed(self: borrow<JsonParser>, text: string) u32',
        '[method]json-parser.constructor(self: borrow<JsonParser>)',
      ],
    ]);
  });

  it('cross as one i32, at any depth', () => {
    const [job] = contract.types;
    expect(layoutOf(job)).toMatchObject({
      size: 16,
      align: 4,
      flat: ['i32', 'i32', 'i32', 'i32'],
      hasHandles: true,
    });
    expect(job.fields.map(({ type }) => layoutOf(type))).toMatchObject([
      { form: 'handle', hasHandles: true, hasPointers: false },
      { form: 'sequence', hasHandles: true },
      { form: 'handle' },
    ]);
    expect(layoutOf(contract.imports[0].entries[1].result).hasHandles).toBe(false);
    expect(handlesIn(job).map(formatType)).toEqual(['borrow<Bucket>', 'JsonParser']);
    expect(signatureOf(contract.exports[0], 'export')).toMatchObject({ results: ['i32'], needs: undefined });
  });

  it("link under wit-bindgen's names", () => {
    expect(hostResourceLinks(bucket)).toEqual({ module: 'env', drop: '[resource-drop]bucket' });
    expect(guestResourceLinks(parser)).toEqual({
      module: '[export]$root',
      new: '[resource-new]json-parser',
      rep: '[resource-rep]json-parser',
      drop: '[resource-drop]json-parser',
      destructor: '[dtor]json-parser',
    });
  });

  it("have a WIT form in which the guest's, and the exports that reach them, are in an interface", () => {
    expect(witHostResourceLinks(contract, bucket).module).toBe('gims:store/kv@1.2.0');
    expect(witGuestResourceLinks(contract, parser)).toMatchObject({
      module: '[export]gims:store/guest@1.2.0',
      destructor: 'gims:store/guest@1.2.0#[dtor]json-parser',
    });
    expect(contract.exports.map((entry) => witExportName(contract, entry))).toEqual([
      'gims:store/guest@1.2.0#[constructor]json-parser',
      'gims:store/guest@1.2.0#[method]json-parser.feed',
      'gims:store/guest@1.2.0#[method]json-parser.constructor',
      'index',
      'gims:store/guest@1.2.0#run-job',
    ]);
  });

  it('have a shape for each resource and each way to pass it, which only the wire names decide', () => {
    const shapes = ({ resources }) =>
      resources.flatMap((resource) => ['own', 'borrow'].map((kind) => shapeOf({ kind, resource })));
    const moved = read(STORE.replace('link: env', 'link: other'));
    expect(new Set([...shapes(contract), ...shapes(moved).slice(0, 2), shapeOf({ kind: 'u32' })]).size).toBe(
      9,
    );
    expect(shapes(read(STORE.replace('kv:', 'renamed:').replaceAll('JsonParser', 'json_parser')))).toEqual(
      shapes(contract),
    );
  });
});

describe('mistakes with resources', () => {
  const host = (entries, rest = '') =>
    `name: x\nimports:\n  kv:\n    R: { resource: {} }\n    ${entries}\n${rest}`;
  const members = (text) => host(`S: { resource: { ${text} } }`);

  it.each([
    [host('f: { result: borrow<R> }'), '5:5 the result of `f` cannot hold `borrow<R>`: a borrow ends'],
    [
      host('f: { result: list<A> }', 'types: { A: B, B: { variant: { a: borrow<R> } } }'),
      '5:5 the result of `f` cannot hold `borrow<R>`, as `list<A>` does',
    ],
    [
      host('f: { result: A }', 'types: { A: { record: { r: borrow<R>, a: list<A> } } }'),
      '6:10 the type `A` is recursive',
    ],
    [host('S: { methods: {} }'), '5:10 unknown key `methods` in a function (to make this entry a resource'],
    [host("f: { params: { m: 'map<R, u8>' } }"), "5:20 a map's key cannot be a handle"],
    [host('', 'constants: { C: { type: R, value: 1 } }'), '6:25 a constant cannot be a handle'],
    [
      host('f: { params: { a: borrow<u8> } }'),
      '5:23 `borrow` takes the name of a resource, which `u8` is not',
    ],
    [host('f: { params: { a: borrow<borrow<R>> } }'), '5:23 `borrow` takes the name of a resource'],
    [host('f: { params: { a: borrow<Q> } }'), '5:30 unknown type `Q`'],
    [host('f: { params: { a: borrow } }'), '5:23 `borrow` needs to say what it holds'],
    [host('', 'types: { R: u8 }'), '4:5 duplicate name `R`'],
    [host('', 'exports: { R: { resource: {} } }'), '6:12 duplicate name `R`'],
    [host('r: {}'), '4:5 `R` and `r` (line 5) become one name'],
    [host('f: { link: "[resource-drop]r" }'), '5:5 a guest uses `[resource-drop]r` for the resource `R`'],
    [host('', 'exports: { P: { resource: {} }, f: { link: "[dtor]p" } }'), '6:33 a guest uses `[dtor]p`'],
    [host('', 'exports: { P: { resource: {}, optional: true } }'), '6:31 unknown key `optional`'],
    [host('', 'types: { T: { resource: {} } }'), '6:15 a resource is an entry'],
    [
      host('S: { resource: {}, methods: {} }'),
      '5:24 unknown key `methods` in the entry of a resource (indent it',
    ],
    ['name: x\nimports: { R: { resource: { methods: {} } } }', '2:17 `R` is an import module'],
    [members('method: {}'), '5:22 unknown key `method` in a resource (did you mean `methods`?)'],
    [members('methods: { a: { link: b } }'), '5:38 unknown key `link` in a method'],
    [members('methods: { a_b: {} }, statics: { aB: {} }'), '5:55 `aB` and `a_b` (line 5) become one name'],
    [members('methods: { a_b: {}, aB: {} }'), '5:42 `aB` and `a_b` (line 5) become one name'],
    [
      members('methods: { a: { params: { self: u8 } } }'),
      '5:48 duplicate name `self` (a method has `self` without',
    ],
    [
      members('constructor: { result: u8 }'),
      '5:22 the constructor of `S` can only return `S` or `result<S, E>`',
    ],
    [members('constructor: { result: R }'), '5:22 the constructor of `S` can only return'],
    [members('constructor: { result: option<S> }'), '5:22 the constructor of `S` can only return'],
    [
      members('constructor: { result: result<S> }, statics: { create: {} }'),
      '5:69 the constructor of `S` may fail',
    ],
  ])('%j', (source, expected) => {
    const found = readContract(source).diagnostics.map(
      ({ place, message, hint }) => `${place.line}:${place.column} ${message} (${hint})`,
    );
    expect(found.map((text) => text.slice(0, expected.length))).toEqual([expected]);
  });

  it('leaves `own`, `borrow` and `resource` free as names', () => {
    const source =
      'name: x\ntypes: { own: u8, borrow: own }\nimports: { env: { resource: { result: borrow } } }';
    expect(read(source).imports[0].entries.map(signature)).toEqual(['resource() borrow']);
  });
});
