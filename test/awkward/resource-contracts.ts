import { namesIn } from './contracts.js';

/** A small contract for which a target writes each of its helpers for handles. */
export const EVERY_KIND_OF_HANDLE = `
name: a
imports:
  b:
    C: { resource: { constructor: {}, methods: { d: { params: { e: list<borrow<F>> } } }, statics: { g: {} } } }
exports:
  F: { resource: { constructor: {}, methods: { d: { params: { e: list<borrow<C>> } } }, statics: { g: {} } } }
`;

/** Words that mean something in a class or an interface, and that generated code may not hold. */
const MEMBER_WORDS = `
  abstract async await declare delete error get in instanceof is length name new of override protected prototype
  public readonly seek set static string then this toString typeof unwrap valueOf void with yield`;

/** A contract, as JSON, with each identifier of some `code` as a resource, a method and a static function of one side. */
export function contractOfResourceNames(code: string, side: 'imports' | 'exports') {
  const names = namesIn(`${code}\n${MEMBER_WORDS}`).filter((name) => name !== 'self');
  const resources = names.map((name) => name[0]!.toUpperCase() + name.slice(1));
  const members = Object.fromEntries(
    names.map((name) => [name, { params: { [name]: 'borrow<ZzMethods>', zzText: 'string' }, result: 'u32' }]),
  );
  const entries = {
    ...Object.fromEntries(resources.map((name) => [name, { resource: {} }])),
    ZzMethods: { resource: { methods: members } },
    ZzStatics: { resource: { statics: members } },
    zzCarry: { params: { any: 'ZzAny' }, result: 'ZzAny' },
  };
  return JSON.stringify({
    name: `resources-in-${side}`,
    types: { ZzAny: { variant: Object.fromEntries(resources.map((name) => [name, name])) } },
    [side]: side === 'imports' ? { zz: entries } : entries,
  });
}

/** Its aliases lead to a constructor that leads back to them, and Go's linker has names that begin with `go:`. */
export const CIRCULAR_WIT = `
package go:both;
interface store {
  type same = item;
  type lent = borrow<item>;
  record entry { item: same, others: list<option<item>> }
  resource empty;
  resource item {
    constructor(seed: entry);
    copy: func(other: lent) -> result<entry, empty>;
    store: static func() -> same;
  }
  new-item: func(item: item) -> item;
  item-store: func(item: borrow<item>);
}
world both { import store; export store; }
`;
