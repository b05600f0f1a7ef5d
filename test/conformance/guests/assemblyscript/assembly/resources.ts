import { Both, Choice, Hosted, Lock, Marker, Mine, Padding, Parcel, Result, Token, back, host } from './gims';

let living: u32 = 0;
const kept: Token[] = [];

/** Returns the id of a token that is owned, and drops it. */
function spendToken(token: Token): u32 {
  const id = token.id();
  token.drop();
  return id;
}

function spendCounter(counter: Counter): u32 {
  const value = counter.value();
  counter.drop();
  return value;
}

function sumOf<T>(items: T[], number: (item: T) => u32): u32 {
  let sum: u32 = 0;
  for (let index = 0; index < items.length; index++) sum += number(items[index]);
  return sum;
}

export class Counter {
  constructor(private total: u32) {
    living++;
  }

  static fromToken(token: Token): Counter {
    return new Counter(token.id());
  }

  value(): u32 {
    return this.total;
  }

  add(amount: u32): u32 {
    this.total += amount;
    return this.total;
  }

  label(prefix: string): string {
    return prefix + this.total.toString();
  }

  absorb(lent: Counter, owned: Counter): u32 {
    return this.add(lent.value() + spendCounter(owned));
  }

  toToken(): Token {
    return new Token(this.total);
  }

  drop(): void {
    living--;
  }
}

export class Holder {
  private constructor(private token: Token) {
    living++;
  }

  static create(token: Token): Result<Holder, string> {
    if (token.id() != 0) return Result.ok<Holder, string>(new Holder(token));
    token.drop();
    return Result.err<Holder, string>('zero');
  }

  id(): u32 {
    return this.token.id();
  }

  drop(): void {
    living--;
    this.token.drop();
  }
}

export function alive(): u32 {
  return living;
}

export function makeToken(id: u32): Token {
  return new Token(id);
}

export function parseToken(text: string): Result<Token, string> {
  return Token.parse(text);
}

export function labelToken(token: Token, prefix: string): string {
  return token.label(prefix);
}

export function mergeTokens(first: Token, owned: Token, lent: Token): Token {
  return first.merge(owned, lent);
}

export function tryLock(code: u32): Result<u32, string> {
  const lock = Lock.create(code);
  if (!lock.isOk) return Result.err<u32, string>(lock.error);
  const found = lock.value.code();
  lock.value.drop();
  return Result.ok<u32, string>(found);
}

export function echoMarker(owned: Marker, lent: Marker): Marker {
  return owned;
}

export function dropToken(token: Token): void {
  token.drop();
}

export function keep(token: Token): u32 {
  return kept.push(token);
}

export function giveBack(): Token | null {
  return kept.length > 0 ? kept.pop() : null;
}

export function dropKept(): u32 {
  return sumOf(kept.splice(0), spendToken);
}

export function relayToken(token: Token): Token {
  return host.echoToken(token);
}

export function relayTokens(tokens: Token[]): Token[] {
  return host.echoTokens(tokens);
}

export function relayOption(token: Token | null): Token | null {
  return host.echoOption(token);
}

export function relayResult(value: Result<Token, Lock>): Result<Token, Lock> {
  return host.echoResult(value);
}

export function relayMap(tokens: Map<string, Token>): Map<string, Token> {
  return host.echoMap(tokens);
}

export function relayPeek(token: Token): u32 {
  return host.peek(token);
}

export function relayLent(tokens: Token[], extra: Token | null): u32 {
  return host.sumLent(tokens, extra);
}

export function relayHosted(hosted: Hosted): u32 {
  return host.sumHosted(hosted);
}

export function relayChoice(choice: Choice): u32 {
  return host.sumChoice(choice);
}

export function relayWide(owned: Token, padding: Padding, lent: Token): u32 {
  return host.sumWide(owned, padding, lent);
}

export function peekOwned(token: Token): u32 {
  const id = host.peek(token);
  token.drop();
  return id;
}

export function sumTokens(owned: Token[], lent: Map<string, Token>, either: Result<Token, Token>): u32 {
  const last = either.isOk ? either.value.id() : spendToken(either.error);
  return sumOf(owned, spendToken) + sumOf(lent.values(), (token: Token): u32 => token.id()) + last;
}

export function sumCounters(owned: Counter[], lent: Counter[], extra: Counter | null): u32 {
  if (extra !== null) lent.push(extra);
  return sumOf(owned, spendCounter) + sumOf(lent, (counter: Counter): u32 => counter.value());
}

export function sumMine(mine: Mine): u32 {
  return spendCounter(mine.owned) + mine.lent.value();
}

export function sumWideCounters(owned: Counter, p: Padding, lent: Counter): u32 {
  const low = p.item0 + p.item1 + p.item2 + p.item3 + p.item4 + p.item5 + p.item6 + p.item7;
  const high = p.item8 + p.item9 + p.item10 + p.item11 + p.item12 + p.item13 + p.item14 + p.item15;
  return spendCounter(owned) + low + high + lent.value();
}

export function makeCounters(values: Uint32Array): Counter[] {
  const counters: Counter[] = [];
  for (let index = 0; index < values.length; index++) counters.push(new Counter(values[index]));
  return counters;
}

export function echoCounter(counter: Counter): Counter {
  return counter;
}

export function echoBoth(both: Both): Both {
  return both;
}

export function echoParcel(parcel: Parcel): Parcel {
  return parcel;
}

type Nested = Map<u32, Result<Counter | null, Holder>>;

export function echoNested(nested: Nested): Nested {
  return nested;
}

export function sendCounter(value: u32): u32 {
  return spendCounter(back.echoCounter(new Counter(value)));
}

export function sendParcels(parcels: Parcel[]): Parcel[] {
  return back.echoParcels(parcels);
}

export function sendLent(value: u32): Counter {
  const counter = new Counter(value);
  back.showCounter(counter);
  return counter;
}
