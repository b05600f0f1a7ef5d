// What a guest of resources.yaml must do, under any host and in a browser too. Its calls may return promises.

const PADDING = Array.from({ length: 16 }, (_, index) => index + 1);
const sum = (numbers: number[]) => numbers.reduce((total, number) => total + number, 0);
const ids = (tokens) => sum(tokens.map((token) => token?.number ?? 0));

/**
 * The host's side. `disposed` lists the id of each token, and the code of each lock, that the guest has dropped.
 * Each answer to the guest goes through `answer`, which may delay it.
 */
export function resourceHost(answer = (value) => value) {
  const disposed: number[] = [];
  const shown: unknown[] = [];

  class Token {
    #id: number;
    #isDisposed = false;
    constructor(id: number) {
      this.#id = id;
    }
    static parse(text: string) {
      return answer(
        /^\d+$/.test(text) ? { tag: 'ok', val: new Token(Number(text)) } : { tag: 'err', val: text },
      );
    }
    get number() {
      if (this.#isDisposed) throw new Error(`token ${this.#id} is used after its disposal`);
      return this.#id;
    }
    id() {
      return answer(this.number);
    }
    label(prefix: string) {
      return answer(prefix + this.number);
    }
    merge(owned: Token, lent: Token) {
      return answer(new Token(ids([this, owned, lent])));
    }
    [Symbol.dispose]() {
      disposed.push(this.number);
      this.#isDisposed = true;
    }
  }

  const newLock = (code: number) => ({
    code: () => answer(code),
    [Symbol.dispose]: () => void disposed.push(code),
  });
  const Lock = {
    create: (code: number) =>
      answer(code ? { tag: 'ok', val: newLock(code) } : { tag: 'err', val: 'no code' }),
  };
  const echo = (value: unknown) => answer(value);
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
      sumLent: (tokens, extra) => answer(ids([...tokens, extra])),
      sumHosted: ({ owned, note, lent }) => answer(ids([owned, lent]) + note.length),
      sumChoice: ({ tag, val }) => answer(tag === 'number' ? Number(val % 1000n) : ids([val])),
      sumWide: (owned, padding, lent) => answer(ids([owned, lent]) + sum(padding)),
    },
    back: {
      echoCounter: echo,
      echoParcels: echo,
      showCounter: (counter) => answer(void shown.push(counter)),
    },
  };
  return { imports, Token, newLock, disposed, shown };
}

export type World = ReturnType<typeof resourceHost> & { exports };

/** What the guest has dropped since the last time, in ascending order. */
export const dropped = ({ disposed }: World) => disposed.splice(0).sort((a, b) => a - b);

/** The value of a counter, which is then closed. */
async function spend(counter) {
  const value = await counter.value();
  await counter.close();
  return value;
}

/** Asynchronous bindings have `create` in place of `new`. */
const newCounter = ({ Counter }, value: number) => Counter.create?.(value) ?? new Counter(value);

export type Scenario = (world: World) => Promise<[actual: unknown, expected: unknown][]>;

/** Each gives pairs of what happened and what should have, and leaves no object of either side behind. */
export const SCENARIOS: Record<string, Scenario> = {
  async "makes and calls the host's objects"(world) {
    const { exports, Token } = world;
    const [first, lent] = [new Token(1), new Token(100)];
    return [
      [(await exports.makeToken(7)).number, 7],
      [(await exports.parseToken('12')).val.number, 12],
      [await exports.parseToken('twelve'), { tag: 'err', val: 'twelve' }],
      [await exports.labelToken(first, 'nº'), 'nº1'],
      [(await exports.mergeTokens(first, new Token(10), lent)).number, 111],
      [(await exports.mergeTokens(first, new Token(10), first)).number, 12],
      [dropped(world), []],
      [await exports.tryLock(5), { tag: 'ok', val: 5 }],
      [await exports.tryLock(0), { tag: 'err', val: 'no code' }],
      [await exports.dropToken(first), undefined],
      [await exports.peekOwned(new Token(3)), 3],
      [dropped(world), [1, 3, 5]],
    ];
  },

  async "keeps the host's objects between calls"(world) {
    const { exports, Token } = world;
    const tokens = [1, 2, 4].map((id) => new Token(id));
    return [
      [await Promise.all(tokens.map((token) => exports.keep(token))), [1, 2, 3]],
      [(await exports.giveBack()) === tokens[2], true],
      [dropped(world), []],
      [await exports.dropKept(), 3],
      [await exports.giveBack(), undefined],
      [dropped(world), [1, 2]],
    ];
  },

  async "gives back the host's very objects, from any place in a value"(world) {
    const { exports, Token, newLock } = world;
    const [a, b, lock, marker] = [new Token(1), new Token(2), newLock(9), {}];
    const nameOf = (value) => ['a', 'b', 'lock', 'marker'][[a, b, lock, marker].indexOf(value)];
    const named = ({ tag, val }) => [tag, nameOf(val)];
    const map = await exports.relayMap(new Map(Object.entries({ é: a, b })));
    return [
      [nameOf(await exports.relayToken(a)), 'a'],
      [(await exports.relayTokens([b, a])).map(nameOf), ['b', 'a']],
      [await exports.relayTokens([]), []],
      [nameOf(await exports.relayOption(a)), 'a'],
      [await exports.relayOption(undefined), undefined],
      [named(await exports.relayResult({ tag: 'ok', val: a })), ['ok', 'a']],
      [named(await exports.relayResult({ tag: 'err', val: lock })), ['err', 'lock']],
      [
        [map.size, nameOf(map.get('é')), nameOf(map.get('b'))],
        [2, 'a', 'b'],
      ],
      [nameOf(await exports.echoMarker(marker, {})), 'marker'],
      [dropped(world), []],
    ];
  },

  async 'passes borrows on, and drops each by itself'(world) {
    const { exports, Token } = world;
    const [a, b, c] = [1, 10, 100].map((id) => new Token(id));
    return [
      [await exports.relayPeek(a), 1],
      [await exports.relayHosted({ owned: new Token(2), note: 'abc', lent: c }), 105],
      [await exports.relayChoice({ tag: 'nothing' }), 0],
      [await exports.relayChoice({ tag: 'token', val: new Token(3) }), 3],
      [await exports.relayChoice({ tag: 'lent', val: b }), 10],
      [await exports.relayChoice({ tag: 'number', val: 2n ** 63n }), 808],
      [await exports.relayWide(new Token(4), PADDING, c), 240],
      [dropped(world), []],
    ];
  },

  async 'takes lists of borrows'(world) {
    const { exports, Token } = world;
    const [a, b, c] = [1, 10, 100].map((id) => new Token(id));
    const lent = new Map(Object.entries({ a, b }));
    return [
      [await exports.relayLent([a, b, a], c), 112],
      [await exports.relayLent([], undefined), 0],
      [dropped(world), []],
      [await exports.sumTokens([new Token(5), new Token(6)], lent, { tag: 'ok', val: c }), 122],
      [await exports.sumTokens([], new Map(), { tag: 'err', val: new Token(7) }), 7],
      [dropped(world), [5, 6, 7]],
    ];
  },

  async 'has objects of its own'({ exports, Token }) {
    const { Counter } = exports;
    const make = (value: number) => newCounter(exports, value);
    const [counter, other, eaten] = [await make(1), await make(10), await make(100)];
    return [
      [counter instanceof Counter, true],
      [
        [await counter.add(2), await counter.value(), await counter.label('nº'), await other.value()],
        [3, 3, 'nº3', 10],
      ],
      [await exports.alive(), 3],
      [await counter.absorb(other, eaten), 113],
      [await counter.absorb(counter, other), 236],
      [await exports.alive(), 1],
      [(await counter.toToken()).number, 236],
      [await spend(await Counter.fromToken(new Token(8))), 8],
      [await spend(counter), 236],
    ];
  },

  async "drops the host's objects with its own"(world) {
    const { exports, Token } = world;
    const { tag, val: holder } = await exports.Holder.create(new Token(4));
    return [
      [
        [tag, await holder.id(), await exports.alive()],
        ['ok', 4, 1],
      ],
      [await exports.Holder.create(new Token(0)), { tag: 'err', val: 'zero' }],
      [dropped(world), [0]],
      [await holder.close(), undefined],
      [dropped(world), [4]],
    ];
  },

  async 'takes its own objects, from any place in a value'({ exports }) {
    const make = (value: number) => newCounter(exports, value);
    const [a, b] = await exports.makeCounters([1, 10]);
    return [
      [await exports.sumCounters([await make(100), await make(200)], [a, b, a], b), 322],
      [await exports.sumCounters([], [], undefined), 0],
      [await exports.sumMine({ owned: await make(100), note: 'abc', lent: b }), 110],
      [await exports.sumWideCounters(await make(1000), PADDING, a), 1137],
      [await exports.alive(), 2],
      [
        [await spend(a), await spend(b)],
        [1, 10],
      ],
    ];
  },

  async 'gives its own objects back, from any place in a value'(world) {
    const { exports, Token } = world;
    const make = (value: number) => newCounter(exports, value);
    const token = new Token(1);
    const both = await exports.echoBoth({ token, note: 'é', counter: await make(2) });
    const nested = await exports.echoNested(
      new Map([
        [1, { tag: 'ok', val: await make(5) }],
        [2, { tag: 'ok', val: undefined }],
        [3, { tag: 'err', val: (await exports.Holder.create(new Token(6))).val }],
      ]),
    );
    return [
      [await spend(await exports.echoCounter(await make(3))), 3],
      [
        [both.token === token, both.note, await spend(both.counter)],
        [true, 'é', 2],
      ],
      [await spend((await exports.echoParcel({ tag: 'counter', val: await make(4) })).val), 4],
      [(await exports.echoParcel({ tag: 'token', val: token })).val === token, true],
      [await exports.echoParcel({ tag: 'number', val: -0.5 }), { tag: 'number', val: -0.5 }],
      [
        [await spend(nested.get(1).val), nested.get(2).val, await nested.get(3).val.id()],
        [5, undefined, 6],
      ],
      [await nested.get(3).val.close(), undefined],
      [dropped(world), [6]],
    ];
  },

  async 'passes its own objects to imports'({ exports, Token, shown }) {
    const token = new Token(1);
    const parcels = await exports.sendParcels([
      { tag: 'counter', val: await newCounter(exports, 2) },
      { tag: 'nothing' },
      { tag: 'token', val: token },
    ]);
    return [
      [await exports.sendCounter(3), 3],
      [
        [await spend(parcels[0].val), parcels[1], parcels[2].val === token],
        [2, { tag: 'nothing' }, true],
      ],
      [await spend(await exports.sendLent(4)), 4],
      [shown.splice(0).map((counter) => counter instanceof exports.Counter), [true]],
    ];
  },
};
