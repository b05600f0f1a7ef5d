// The contract's names never hold `_` once they are camelCase or PascalCase, so adding one cannot make a clash.
import type { Named, Resource } from '../../spec/model.js';
import { camelCase, pascalCase } from '../../spec/names.js';
import { FALLIBLE_CONSTRUCTOR, isFallibleConstructor, type MemberEntry } from '../../spec/resources.js';

const KEYWORDS = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends
  false finally for function if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof var void while with yield undefined`.split(
    /\s+/,
  ),
);

/** What a generated function body refers to, besides its own temporaries. */
const GENERATED =
  /^(abi|guest|memory|handles|transfer|turns|imports|error|(check|read|write|lift|lower|send|receive|raw|post|cases|resource)[A-Z].*)$/;

const OWN_TYPES = new Set(['Imports', 'Exports', 'Plugin']);

export const keyOf = (named: Named): string => camelCase(named.name);

/** Also the name of the Java style's class. */
export function typeName(type: Named): string {
  const name = pascalCase(type.name);
  return OWN_TYPES.has(name) ? `${name}_` : name;
}

/** A resource's property under `exports`, or under its import module. */
export const className = (resource: Resource): string => pascalCase(resource.link);

export function isCalledWithNew(entry: MemberEntry): boolean {
  return entry.member.role === 'constructor' && !isFallibleConstructor(entry);
}

/** A static function, or a constructor that may fail. */
export function isStaticOnHost(entry: MemberEntry): boolean {
  return entry.member.role !== 'method' && !isCalledWithNew(entry);
}

/** A member's property on an object or its class. It gets a trailing `_` if every such thing has that property. */
export function memberKey(entry: MemberEntry): string {
  if (isFallibleConstructor(entry)) return FALLIBLE_CONSTRUCTOR;
  const { resource, role } = entry.member;
  const ofObjects = resource.implementer === 'guest' ? ['constructor', 'close'] : ['constructor'];
  const taken = {
    constructor: [],
    method: ofObjects,
    static: ['constructor', 'prototype', 'name', 'length'],
  }[role];
  const key = keyOf(entry);
  return taken.some((each) => each === key) ? `${key}_` : key;
}

/** In asynchronous bindings every constructor of the guest's is `create`, so a static function of that name gives way. */
export function asyncMemberKey(entry: MemberEntry, siblings: readonly MemberEntry[]): string {
  if (entry.member.role === 'constructor') return FALLIBLE_CONSTRUCTOR;
  const key = memberKey(entry);
  const isTaken =
    entry.member.role === 'static' && key === FALLIBLE_CONSTRUCTOR && siblings.some(isCalledWithNew);
  return isTaken ? `${key}_` : key;
}

export function parameterName(param: Named): string {
  const name = keyOf(param);
  return KEYWORDS.has(name) ? `${name}_` : name;
}

/** Hands out variable names that hide nothing. */
export class Scope {
  readonly #taken = new Set<string>();
  readonly #outer: Scope | undefined;

  constructor(outer?: Scope) {
    this.#outer = outer;
  }

  /** A variable whose name comes from the contract. */
  declare(name: string): string {
    return this.claim(KEYWORDS.has(name) || GENERATED.test(name) ? `${name}_` : name);
  }

  /** `wanted`, or that with a number. */
  claim(wanted: string): string {
    let name = wanted;
    for (let count = 2; this.#has(name); count++) name = `${wanted}${count}`;
    this.#taken.add(name);
    return name;
  }

  #has(name: string): boolean {
    return this.#taken.has(name) || (this.#outer !== undefined && this.#outer.#has(name));
  }
}
