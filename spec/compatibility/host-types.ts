// Whether TypeScript source written for one type still compiles with another in its place.
import { hostShapeOf, isOption, type HostShape } from '../host-shape.js';
import type { Case, Type } from '../model.js';
import { camelCase, pascalCase } from '../names.js';
import { childrenOf, isNamed, perType, resolve } from '../types.js';

/** Whether the host makes the value or is handed it. */
export type Role = 'gives' | 'receives';

/** A host may declare what it gives as a named type, which lacks the leniency of its `Input` form. */
type Use = Role | 'declares';

/** Types share their parts, so each pair is judged once. */
const answersFor = perType(() => ({
  gives: new WeakMap<Type, boolean>(),
  declares: new WeakMap<Type, boolean>(),
  receives: new WeakMap<Type, boolean>(),
}));

/** A type's members, as host source spells them, if they go by name rather than by position. */
const membersByKey = perType((type): ReadonlyMap<string, Case> | undefined => {
  const shape = hostShapeOf(type);
  const byKey = (members: readonly Case[], spell = (name: string) => name): Map<string, Case> =>
    new Map(members.map((member) => [spell(member.name), member]));
  switch (shape.is) {
    case 'record':
      return byKey(shape.fields, camelCase);
    case 'flags':
      return byKey(shape.type.flags, camelCase);
    case 'enum':
      return byKey(shape.type.cases);
    case 'tagged':
      return byKey(shape.cases);
    case 'boolean':
    case 'number':
    case 'bigint':
    case 'string':
    case 'tuple':
    case 'typed array':
    case 'array':
    case 'map':
    case 'optional':
    case 'object':
      return undefined;
  }
});

export function stillCompiles(before: Type, after: Type, use: Use): boolean {
  const role = use === 'gives' && isNamed(before) ? 'declares' : use;
  const answers = answersFor(before)[role];
  const answer = answers.get(after) ?? judge(resolve(before), resolve(after), role);
  answers.set(after, answer);
  return answer;
}

function judge(before: Type, after: Type, role: Use): boolean {
  if (role !== 'receives' && isWidening(before, after, role)) return true;
  const shape = hostShapeOf(after);
  if (formOf(hostShapeOf(before)) !== formOf(shape)) return false;
  const same = (old: Type | undefined, now: Type | undefined): boolean =>
    old && now ? stillCompiles(old, now, role) : old === now;

  const [olds, news] = [membersByKey(before), membersByKey(after)];
  if (olds && news) {
    for (const [key, member] of olds) {
      const partner = news.get(key);
      if (!partner || !same(member.type, partner.type)) return false;
    }
    // A host can ignore a new field and need not make a new case, but must make the one and handle the other.
    const isObject = shape.is === 'record' || shape.is === 'flags';
    return news.size === olds.size || isObject === (role === 'receives');
  }
  const [oldParts, newParts] = [childrenOf(before), childrenOf(after)];
  return oldParts.length === newParts.length && oldParts.every((part, index) => same(part, newParts[index]));
}

/** Whether `after` accepts all that a host could give for `before`, though it is of another kind. */
function isWidening(before: Type, after: Type, role: Use): boolean {
  const [was, now] = [hostShapeOf(before), hostShapeOf(after)];
  if (now.is === 'optional' && !isOption(before)) return stillCompiles(before, now.value, role);
  return (
    (role === 'gives' && was.is === 'number' && now.is === 'bigint') ||
    (was.is === 'enum' && now.is === 'string')
  );
}

/** Equal for types that take one form in TypeScript, apart from their parts. */
function formOf(shape: HostShape): string {
  if (shape.is === 'object') {
    const { implementer, name } = shape.handle.resource;
    return `${implementer}'s ${pascalCase(name)}`;
  }
  return shape.is === 'typed array' || shape.is === 'tagged' ? `${shape.is} ${shape.kind}` : shape.is;
}
