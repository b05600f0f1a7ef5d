import { back, host, type Mine, type Padding, type Token } from '#gims';

type Result<Ok, Err> = { tag: 'ok'; val: Ok } | { tag: 'err'; val: Err };

let living = 0;
const kept: Token[] = [];

const sum = (numbers: number[]) => numbers.reduce((total, number) => total + number, 0) >>> 0;
const echo = <Value>(value: Value) => value;

/** Returns the id of a token that is owned, and drops it. */
function spendToken(token: Token): number {
  using owned = token;
  return owned.id();
}

function spendCounter(counter: Counter): number {
  using owned = counter;
  return owned.value();
}

export class Counter {
  #total: number;

  constructor(value: number) {
    this.#total = value;
    living++;
  }

  static fromToken(token: Token): Counter {
    return new Counter(token.id());
  }

  value(): number {
    return this.#total;
  }

  add(amount: number): number {
    return (this.#total = sum([this.#total, amount]));
  }

  label(prefix: string): string {
    return prefix + this.#total;
  }

  absorb(lent: Counter, owned: Counter): number {
    return this.add(lent.value() + spendCounter(owned));
  }

  toToken(): Token {
    return new host.Token(this.#total);
  }

  [Symbol.dispose](): void {
    living--;
  }
}

export class Holder {
  readonly #token: Token;

  private constructor(token: Token) {
    this.#token = token;
    living++;
  }

  static create(token: Token): Result<Holder, string> {
    if (token.id() !== 0) return { tag: 'ok', val: new Holder(token) };
    dropToken(token);
    return { tag: 'err', val: 'zero' };
  }

  id(): number {
    return this.#token.id();
  }

  [Symbol.dispose](): void {
    living--;
    dropToken(this.#token);
  }
}

export const alive = () => living;

export const makeToken = (id: number) => new host.Token(id);
export const parseToken = host.Token.parse;
export const labelToken = (token: Token, prefix: string) => token.label(prefix);
export const mergeTokens = (first: Token, owned: Token, lent: Token) => first.merge(owned, lent);
export const echoMarker = echo;
export const dropToken = (token: Token) => token[Symbol.dispose]();

export function tryLock(code: number): Result<number, string> {
  const made = host.Lock.create(code);
  if (made.tag === 'err') return made;
  using lock = made.val;
  return { tag: 'ok', val: lock.code() };
}

export const keep = (token: Token) => kept.push(token);
export const giveBack = () => kept.pop();
export const dropKept = () => sum(kept.splice(0).map(spendToken));

export const relayToken = host.echoToken;
export const relayTokens = host.echoTokens;
export const relayOption = host.echoOption;
export const relayResult = host.echoResult;
export const relayMap = host.echoMap;
export const relayPeek = host.peek;
export const relayLent = host.sumLent;
export const relayHosted = host.sumHosted;
export const relayChoice = host.sumChoice;
export const relayWide = host.sumWide;

export function peekOwned(token: Token): number {
  using owned = token;
  return host.peek(owned);
}

export function sumTokens(owned: Token[], lent: Map<string, Token>, either: Result<Token, Token>): number {
  const last = either.tag === 'ok' ? either.val.id() : spendToken(either.val);
  return sum([...owned.map(spendToken), ...[...lent.values()].map((token) => token.id()), last]);
}

export function sumCounters(owned: Counter[], lent: Counter[], extra: Counter | undefined): number {
  return sum([...owned.map(spendCounter), ...lent.map((counter) => counter.value()), extra?.value() ?? 0]);
}

export const sumMine = ({ owned, lent }: Mine) => sum([spendCounter(owned), lent.value()]);

export const sumWideCounters = (owned: Counter, padding: Padding, lent: Counter) =>
  sum([spendCounter(owned), ...padding, lent.value()]);

export const makeCounters = (values: Uint32Array) => Array.from(values, (value) => new Counter(value));
export const echoCounter = echo;
export const echoBoth = echo;
export const echoParcel = echo;
export const echoNested = echo;

export const sendCounter = (value: number) => spendCounter(back.echoCounter(new Counter(value)));
export const sendParcels = back.echoParcels;

export function sendLent(value: number): Counter {
  const counter = new Counter(value);
  back.showCounter(counter);
  return counter;
}
