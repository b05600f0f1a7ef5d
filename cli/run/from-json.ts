// Command-line arguments to the values that generated bindings take.
import { messageOf, quoted } from '../../runtimes/core/text.js';
import { hostShapeOf, isOption, isText } from '../../spec/host-shape.js';
import type { Case, Field, FlagsType, Named, Type } from '../../spec/model.js';
import { camelCase } from '../../spec/names.js';
import { formatType, resolve } from '../../spec/types.js';
import { InputError } from '../support/command.js';
import { cannotPass, hint } from './errors.js';
import { JsonNumber, parseExactJson, type Json } from './exact-json.js';
import { describeRange, parseInteger, parseReal, rangeOf } from './numbers.js';

function describe(json: Json | undefined): string {
  if (json === undefined) return 'nothing';
  if (json instanceof JsonNumber) return json.text.slice(0, 200);
  if (json instanceof Map) return 'an object';
  if (Array.isArray(json)) return `an array of length ${json.length}`;
  return typeof json === 'string' ? quoted(json) : String(json);
}

function refuse(path: string, expected: string, json: Json | undefined): never {
  throw new InputError(`${path}: expected ${expected}, got ${describe(json)}`);
}

const membersByName = new WeakMap<readonly Named[], ReadonlyMap<string, Named>>();

/** Finds a field, flag or case under its name in the contract or in TypeScript. */
function member<Member extends Named>(
  members: readonly Member[],
  name: string,
  type: Type,
  path: string,
): Member {
  if (!membersByName.has(members)) {
    const spellings = members.flatMap((each) => [
      [camelCase(each.name), each] as const,
      [each.name, each] as const,
    ]);
    membersByName.set(members, new Map(spellings));
  }
  const found = membersByName.get(members)?.get(name) as Member | undefined;
  if (found) return found;
  const names = members.map((each) => each.name);
  throw new InputError(`${path}: ${formatType(type)} has no ${quoted(name)}; ${hint(name, names)}`);
}

/** A string may hold a number too: hexadecimal, `NaN`, or 64 bits from a tool that would round them. */
function toNumber(json: Json | undefined, kind: string, path: string): number | bigint {
  const text = json instanceof JsonNumber ? json.text : typeof json === 'string' ? json : '';
  if (kind === 'f32' || kind === 'f64') {
    return parseReal(text, kind) ?? refuse(path, `a number that fits an ${kind}`, json);
  }
  const range = rangeOf(Number(kind.slice(1)), kind.startsWith('i'));
  const value = parseInteger(text, range) ?? refuse(path, `${describeRange(range)} (${kind})`, json);
  return kind.endsWith('64') ? value : Number(value);
}

function toRecord(json: Json | undefined, type: Type, fields: readonly Field[], path: string): object {
  if (!(json instanceof Map)) refuse(path, `an object (${formatType(type)})`, json);
  const given = new Map([...json].map(([key, item]) => [member(fields, key, type, path), item]));
  return Object.fromEntries(
    fields.map((field) => {
      const key = camelCase(field.name);
      return [key, toValue(given.get(field), field.type, `${path}.${key}`)];
    }),
  );
}

function toFlags(json: Json | undefined, type: FlagsType, path: string): object {
  const entries = Array.isArray(json) ? json.map((name): [Json, Json] => [name, true]) : json;
  if (!(entries instanceof Map || Array.isArray(entries))) {
    refuse(path, `an array of names or an object of booleans (${type.name})`, json);
  }
  const flags = Object.fromEntries(type.flags.map(({ name }) => [camelCase(name), false]));
  for (const [name, isSet] of entries) {
    if (typeof name !== 'string') refuse(path, 'the name of a flag', name);
    const key = camelCase(member(type.flags, name, type, path).name);
    flags[key] = typeof isSet === 'boolean' ? isSet : refuse(`${path}.${key}`, 'true or false', isSet);
  }
  return flags;
}

function toMap(json: Json | undefined, key: Type, value: Type, path: string): Map<unknown, unknown> {
  const pairs = json instanceof Map ? [...json] : json;
  if (!Array.isArray(pairs)) refuse(path, 'an object or an array of [key, value] pairs', json);
  const pair: Type = { kind: 'tuple', items: [key, value] };
  return new Map(pairs.map((each, index) => toValue(each, pair, `${path}[${index}]`) as [unknown, unknown]));
}

function toTagged(json: Json | undefined, type: Type, cases: readonly Case[], path: string): object {
  const object = typeof json === 'string' ? new Map([['tag', json]]) : json;
  const tag = object instanceof Map ? object.get('tag') : undefined;
  if (!(object instanceof Map) || typeof tag !== 'string') {
    refuse(path, `{"tag": …, "val": …} (${formatType(type)})`, json);
  }
  const { name, type: payload } = member(cases, tag, type, `${path}.tag`);
  const stray = [...object.keys()].find((key) => key !== 'tag' && key !== 'val');
  if (stray !== undefined) refuse(path, 'only "tag" and "val"', stray);
  const val = object.get('val');
  if (payload) return { tag: name, val: toValue(val, payload, `${path}.val`) };
  return val == null ? { tag: name } : refuse(`${path}.val`, `nothing for ${quoted(name)}`, val);
}

/** `json` is `undefined` for a field that was left out. */
function toValue(json: Json | undefined, written: Type, path: string): unknown {
  const type = resolve(written);
  const shape = hostShapeOf(type);
  const toArray = (element: Type): unknown[] => {
    if (!Array.isArray(json)) refuse(path, `an array (${formatType(type)})`, json);
    return json.map((item, index) => toValue(item, element, `${path}[${index}]`));
  };
  switch (shape.is) {
    case 'boolean':
      return typeof json === 'boolean' ? json : refuse(path, 'true or false', json);
    case 'number':
    case 'bigint':
      return toNumber(json, shape.kind, path);
    case 'string':
      if (shape.kind !== 'char') return typeof json === 'string' ? json : refuse(path, 'a string', json);
      return typeof json === 'string' && [...json].length === 1 ? json : refuse(path, 'one character', json);
    case 'object':
      throw cannotPass(path, shape.handle);
    case 'enum':
      if (typeof json !== 'string') refuse(path, `a string (${shape.type.name})`, json);
      return member(shape.type.cases, json, type, path).name;
    case 'typed array':
      return toArray({ kind: shape.kind });
    case 'array':
      return toArray(shape.element);
    case 'tuple':
      if (!Array.isArray(json) || json.length !== shape.items.length) {
        refuse(path, `an array of length ${shape.items.length}`, json);
      }
      return shape.items.map((item, index) => toValue(json[index], item, `${path}[${index}]`));
    case 'map':
      return toMap(json, shape.key, shape.value, path);
    case 'record':
      return toRecord(json, type, shape.fields, path);
    case 'flags':
      return toFlags(json, shape.type, path);
    case 'optional':
      return json == null ? undefined : toValue(json, shape.value, path);
    case 'tagged':
      return toTagged(shape.kind === 'option' ? (json ?? 'none') : json, type, shape.cases, path);
  }
}

/** A whole argument needs no quotes if it is a string, a case's name or a number that JSON cannot spell. */
function toJson(text: string, written: Type, path: string): Json {
  if (isOption(written) && text === 'null') return null;
  const outer = hostShapeOf(written);
  const type = outer.is === 'optional' ? outer.value : written;
  const { is } = hostShapeOf(type);
  const mayBeBare =
    isText(type) || is === 'number' || is === 'bigint' || (is === 'tagged' && /^[a-z]/i.test(text));
  if (mayBeBare && !text.startsWith('"')) return text;
  try {
    return parseExactJson(text);
  } catch (cause) {
    if (mayBeBare) return text;
    throw new InputError(`${path}: expected ${formatType(written)} as JSON: ${messageOf(cause)}`, { cause });
  }
}

export function parseTypedArgument(text: string, type: Type, path: string): unknown {
  return toValue(toJson(text, type, path), type, path);
}
