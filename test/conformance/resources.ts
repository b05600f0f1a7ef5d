// The tests of resources.yaml, whose docs say what a guest must do.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, it } from 'vitest';
import { ROOT, thrownBy } from '../support/project.js';
import { expectFlatMemory, generateProject, type Guest } from './suite.js';

export const RESOURCES_CONTRACT = join(ROOT, 'test/conformance/resources.yaml');

const MAX_HANDLES = 64;
const PADDING = Array.from({ length: 16 }, (_, index) => index + 1);
const sum = (numbers: number[]) => numbers.reduce((total, number) => total + number, 0);
const ids = (tokens) => sum(tokens.map((token) => token?.id() ?? 0));

/** The host's side. `disposed` lists the id of each token, and the code of each lock, that the guest has dropped. */
export function resourceHost() {
  const disposed: number[] = [];
  const shown: unknown[] = [];

  class Token {
    #id: number;
    #isDisposed = false;
    constructor(id: number) {
      this.#id = id;
    }
    static parse(text: string) {
      return /^\d+$/.test(text) ? { tag: 'ok', val: new Token(Number(text)) } : { tag: 'err', val: text };
    }
    id() {
      if (this.#isDisposed) throw new Error(`token ${this.#id} is used after its disposal`);
      return this.#id;
    }
    label(prefix: string) {
      return prefix + this.id();
    }
    merge(owned: Token, lent: Token) {
      return new Token(ids([this, owned, lent]));
    }
    [Symbol.dispose]() {
      disposed.push(this.id());
      this.#isDisposed = true;
    }
  }

  const newLock = (code: number) => ({ code: () => code, [Symbol.dispose]: () => void disposed.push(code) });
  const Lock = {
    create: (code: number) => (code ? { tag: 'ok', val: newLock(code) } : { tag: 'err', val: 'no code' }),
  };
  const echo = (value: unknown) => value;
  const imports = {
    host: {
      Token,
      Lock,
      echoToken: echo,
      echoTokens: echo,
      echoOption: echo,
      echoResult: echo,
      echoMap: echo,
      peek: (token) => token.id(),
      sumLent: (tokens, extra) => ids([...tokens, extra]),
      sumHosted: ({ owned, note, lent }) => ids([owned, lent]) + note.length,
      sumChoice: ({ tag, val }) => (tag === 'number' ? Number(val % 1000n) : ids([val])),
      sumWide: (owned, padding, lent) => ids([owned, lent]) + sum(padding),
    },
    back: { echoCounter: echo, echoParcels: echo, showCounter: (counter) => void shown.push(counter) },
  };
  return { imports, Token, newLock, disposed, shown };
}

type World = ReturnType<typeof resourceHost> & { exports };

/** What the guest has dropped since the last time, in ascending order. */
const dropped = ({ disposed }: World) => disposed.splice(0).sort((a, b) => a - b);

/** The value of a counter, which is then closed. */
function spend(counter) {
  const value = counter.value();
  counter.close();
  return value;
}

/** Each gives pairs of what happened and what should have, and leaves no object of either side behind. */
const SCENARIOS: Record<string, (world: World) => [actual: unknown, expected: unknown][]> = {
  "makes and calls the host's objects"(world) {
    const { exports, Token } = world;
    const [first, lent] = [new Token(1), new Token(100)];
    return [
      [exports.makeToken(7).id(), 7],
      [exports.parseToken('12').val.id(), 12],
      [exports.parseToken('twelve'), { tag: 'err', val: 'twelve' }],
      [exports.labelToken(first, 'nº'), 'nº1'],
      [exports.mergeTokens(first, new Token(10), lent).id(), 111],
      [exports.mergeTokens(first, new Token(10), first).id(), 12],
      [dropped(world), []],
      [exports.tryLock(5), { tag: 'ok', val: 5 }],
      [exports.tryLock(0), { tag: 'err', val: 'no code' }],
      [exports.dropToken(first), undefined],
      [exports.peekOwned(new Token(3)), 3],
      [dropped(world), [1, 3, 5]],
    ];
  },

  "keeps the host's objects between calls"(world) {
    const { exports, Token } = world;
    const tokens = [1, 2, 4].map((id) => new Token(id));
    return [
      [tokens.map((token) => exports.keep(token)), [1, 2, 3]],
      [exports.giveBack() === tokens[2], true],
      [dropped(world), []],
      [exports.dropKept(), 3],
      [exports.giveBack(), undefined],
      [dropped(world), [1, 2]],
    ];
  },

  "gives back the host's very objects, from any place in a value"(world) {
    const { exports, Token, newLock } = world;
    const [a, b, lock, marker] = [new Token(1), new Token(2), newLock(9), {}];
    const nameOf = (value) => ['a', 'b', 'lock', 'marker'][[a, b, lock, marker].indexOf(value)];
    const named = ({ tag, val }) => [tag, nameOf(val)];
    const map = exports.relayMap(new Map(Object.entries({ é: a, b })));
    return [
      [nameOf(exports.relayToken(a)), 'a'],
      [exports.relayTokens([b, a]).map(nameOf), ['b', 'a']],
      [exports.relayTokens([]), []],
      [nameOf(exports.relayOption(a)), 'a'],
      [exports.relayOption(undefined), undefined],
      [named(exports.relayResult({ tag: 'ok', val: a })), ['ok', 'a']],
      [named(exports.relayResult({ tag: 'err', val: lock })), ['err', 'lock']],
      [
        [map.size, nameOf(map.get('é')), nameOf(map.get('b'))],
        [2, 'a', 'b'],
      ],
      [nameOf(exports.echoMarker(marker, {})), 'marker'],
      [dropped(world), []],
    ];
  },

  'passes borrows on, and drops each by itself'(world) {
    const { exports, Token } = world;
    const [a, b, c] = [1, 10, 100].map((id) => new Token(id));
    return [
      [exports.relayPeek(a), 1],
      [exports.relayHosted({ owned: new Token(2), note: 'abc', lent: c }), 105],
      [exports.relayChoice({ tag: 'nothing' }), 0],
      [exports.relayChoice({ tag: 'token', val: new Token(3) }), 3],
      [exports.relayChoice({ tag: 'lent', val: b }), 10],
      [exports.relayChoice({ tag: 'number', val: 2n ** 63n }), 808],
      [exports.relayWide(new Token(4), PADDING, c), 240],
      [dropped(world), []],
    ];
  },

  'takes lists of borrows'(world) {
    const { exports, Token } = world;
    const [a, b, c] = [1, 10, 100].map((id) => new Token(id));
    const lent = new Map(Object.entries({ a, b }));
    return [
      [exports.relayLent([a, b, a], c), 112],
      [exports.relayLent([], undefined), 0],
      [dropped(world), []],
      [exports.sumTokens([new Token(5), new Token(6)], lent, { tag: 'ok', val: c }), 122],
      [exports.sumTokens([], new Map(), { tag: 'err', val: new Token(7) }), 7],
      [dropped(world), [5, 6, 7]],
    ];
  },

  'has objects of its own'({ exports, Token }) {
    const { Counter } = exports;
    const [counter, other, eaten] = [1, 10, 100].map((value) => new Counter(value));
    return [
      [counter instanceof Counter, true],
      [
        [counter.add(2), counter.value(), counter.label('nº'), other.value()],
        [3, 3, 'nº3', 10],
      ],
      [exports.alive(), 3],
      [counter.absorb(other, eaten), 113],
      [counter.absorb(counter, other), 236],
      [exports.alive(), 1],
      [counter.toToken().id(), 236],
      [spend(Counter.fromToken(new Token(8))), 8],
      [spend(counter), 236],
    ];
  },

  "drops the host's objects with its own"(world) {
    const { exports, Token } = world;
    const { tag, val: holder } = exports.Holder.create(new Token(4));
    return [
      [
        [tag, holder.id(), exports.alive()],
        ['ok', 4, 1],
      ],
      [exports.Holder.create(new Token(0)), { tag: 'err', val: 'zero' }],
      [dropped(world), [0]],
      [holder.close(), undefined],
      [dropped(world), [4]],
    ];
  },

  'takes its own objects, from any place in a value'({ exports }) {
    const make = (value: number) => new exports.Counter(value);
    const [a, b] = exports.makeCounters([1, 10]);
    return [
      [exports.sumCounters([make(100), make(200)], [a, b, a], b), 322],
      [exports.sumCounters([], [], undefined), 0],
      [exports.sumMine({ owned: make(100), note: 'abc', lent: b }), 110],
      [exports.sumWideCounters(make(1000), PADDING, a), 1137],
      [exports.alive(), 2],
      [
        [spend(a), spend(b)],
        [1, 10],
      ],
    ];
  },

  'gives its own objects back, from any place in a value'(world) {
    const { exports, Token } = world;
    const make = (value: number) => new exports.Counter(value);
    const token = new Token(1);
    const both = exports.echoBoth({ token, note: 'é', counter: make(2) });
    const nested = exports.echoNested(
      new Map([
        [1, { tag: 'ok', val: make(5) }],
        [2, { tag: 'ok', val: undefined }],
        [3, { tag: 'err', val: exports.Holder.create(new Token(6)).val }],
      ]),
    );
    return [
      [spend(exports.echoCounter(make(3))), 3],
      [
        [both.token === token, both.note, spend(both.counter)],
        [true, 'é', 2],
      ],
      [spend(exports.echoParcel({ tag: 'counter', val: make(4) }).val), 4],
      [exports.echoParcel({ tag: 'token', val: token }).val === token, true],
      [exports.echoParcel({ tag: 'number', val: -0.5 }), { tag: 'number', val: -0.5 }],
      [
        [spend(nested.get(1).val), nested.get(2).val, nested.get(3).val.id()],
        [5, undefined, 6],
      ],
      [nested.get(3).val.close(), undefined],
      [dropped(world), [6]],
    ];
  },

  'passes its own objects to imports'({ exports, Token, shown }) {
    const token = new Token(1);
    const parcels = exports.sendParcels([
      { tag: 'counter', val: new exports.Counter(2) },
      { tag: 'nothing' },
      { tag: 'token', val: token },
    ]);
    return [
      [exports.sendCounter(3), 3],
      [
        [spend(parcels[0].val), parcels[1], parcels[2].val === token],
        [2, { tag: 'nothing' }, true],
      ],
      [spend(exports.sendLent(4)), 4],
      [shown.splice(0).map((counter) => counter instanceof exports.Counter), [true]],
    ];
  },
};

export const scenariosExcept = (leftOut: string[]) =>
  Object.entries(SCENARIOS).filter(([name]) => !leftOut.includes(name));

export function checkScenario(world: World, scenario: (typeof SCENARIOS)[string]) {
  const pairs = scenario(world);
  expect(pairs.map(([actual]) => actual)).toEqual(pairs.map(([, expected]) => expected));
  expect([world.exports.alive(), dropped(world)]).toEqual([0, []]);
}

/** Declares the tests of resources.yaml; call it inside a `describe`. Returns a way to start more instances. */
export function resourceSuite(
  guest: Guest,
  { contract = RESOURCES_CONTRACT, leftOut = [] as string[] } = {},
) {
  let load;
  beforeAll(async () => {
    const { bindings, project } = generateProject(contract, 'resources', guest.language);
    const generated = await import(pathToFileURL(bindings).href);
    const compiled = await generated.compile(await guest.build(project));
    load = (imports) => generated.load(compiled, imports, { ...guest.options?.(), maxHandles: MAX_HANDLES });
  });
  const start = async () => {
    const host = resourceHost();
    const plugin = await load(host.imports);
    return { ...host, plugin, exports: plugin.exports };
  };

  it.each(scenariosExcept(leftOut))('%s', async (_, scenario) => checkScenario(await start(), scenario));

  it.each(scenariosExcept(leftOut))(
    '%s, and leaves no handle or memory after 10,000 times',
    async (_, scenario) => {
      const world = await start();
      expectFlatMemory(guest, world.plugin.memory, () => scenario(world));
      checkScenario(world, scenario);
      // Only a plug-in without any handle has room for exactly this many.
      const keep = () => world.exports.keep(new world.Token(0));
      expect(Array.from({ length: MAX_HANDLES }, keep).at(-1)).toBe(MAX_HANDLES);
      expect(thrownBy(keep).code).toBe('limit');
    },
  );

  it("has the host's objects disposed of when it is closed", async () => {
    const world = await start();
    world.exports.keep(new world.Token(1));
    world.exports.Holder.create(new world.Token(2));
    world.plugin.close();
    expect(dropped(world)).toEqual([1, 2]);
  });

  return start;
}
