// Whether TypeScript source written for one type still compiles with another in its place.
import { membersOf } from '../members.js';
import type { Case, Type } from '../model.js';
import { camelCase } from '../names.js';
import { childrenOf, isNamed, isNumber, perType, resolve, type ResolvedType } from '../types.js';

/** Whether the host makes the value or is handed it. */
export type Role = 'gives' | 'receives';

/** A host may declare what it gives as a named type, which lacks the leniency of its `Input` form. */
type Use = Role | 'declares';

/** Types share their parts, so each pair is judged once. */
const verdictsFor = perType(() => ({
  gives: new WeakMap<Type, boolean>(),
  declares: new WeakMap<Type, boolean>(),
  receives: new WeakMap<Type, boolean>(),
}));

const isObject = ({ kind }: Type): boolean => kind === 'record' || kind === 'flags';

/** A named type's members, as host source spells them. */
const membersByKey = perType((type): ReadonlyMap<string, Case> => {
  const members = isNamed(type) ? membersOf(type) : [];
  return new Map(members.map((member) => [isObject(type) ? camelCase(member.name) : member.name, member]));
});

export function stillCompiles(before: Type, after: Type, use: Use): boolean {
  const role = use === 'gives' && isNamed(before) ? 'declares' : use;
  const verdicts = verdictsFor(before)[role];
  const verdict = verdicts.get(after) ?? judge(resolve(before), resolve(after), role);
  verdicts.set(after, verdict);
  return verdict;
}

function judge(before: ResolvedType, after: ResolvedType, role: Use): boolean {
  if (role !== 'receives' && isWidening(before, after, role)) return true;
  if (hostKind(before) !== hostKind(after)) return false;
  const same = (old: Type | undefined, now: Type | undefined): boolean =>
    old && now ? stillCompiles(old, now, role) : old === now;

  if (before.kind === 'result' && after.kind === 'result') {
    return same(before.ok, after.ok) && same(before.err, after.err);
  }
  if ('name' in before && 'name' in after) {
    const [olds, news] = [membersByKey(before), membersByKey(after)];
    for (const [key, member] of olds) {
      const partner = news.get(key);
      if (!partner || !same(member.type, partner.type)) return false;
    }
    // A host can ignore a new field and need not make a new case, but must make the one and handle the other.
    return news.size === olds.size || isObject(after) === (role === 'receives');
  }
  const [oldParts, newParts] = [childrenOf(before), childrenOf(after)];
  return oldParts.length === newParts.length && oldParts.every((part, index) => same(part, newParts[index]));
}

/** Whether `after` accepts all that a host could give for `before`, though it is of another kind. */
function isWidening(before: ResolvedType, after: ResolvedType, role: Use): boolean {
  const [was, is] = [hostKind(before), hostKind(after)];
  if (after.kind === 'option' && is === 'option' && before.kind !== 'option')
    return stillCompiles(before, after.value, role);
  return (role === 'gives' && was === 'number' && is === 'bigint') || (was === 'enum' && is === 'string');
}

/** Equal for types that take one form in TypeScript, apart from their parts. */
function hostKind(type: ResolvedType): string {
  if (type.kind === 'i64' || type.kind === 'u64') return 'bigint';
  if (isNumber(type)) return 'number';
  if (type.kind === 'char' || type.kind === 'cstring') return 'string';
  if (type.kind === 'option' && resolve(type.value).kind === 'option') return 'tagged option';
  const element = type.kind === 'list' ? resolve(type.element) : undefined;
  return element && isNumber(element) ? `${element.kind} array` : type.kind;
}
