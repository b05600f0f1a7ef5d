import { shown } from '../diagnostics.js';
import { shapeOf } from '../fingerprint.js';
import { MEMBER_NOUNS, membersOf } from '../members.js';
import type { Constant, Contract, Named, NamedType, Type } from '../model.js';
import { camelCase, constantCase, pascalCase } from '../names.js';
import { isFunction, reachableTypes, resolve, typesOf } from '../types.js';
import { withCompatibleVersion, witModuleName } from '../wit-names.js';
import { added, changed, docChanges, match, memberEdits, removed, spelled, type Change } from './change.js';
import { entryChanges, hostUsesOf } from './entries.js';
import { stillCompiles, type Role } from './host-types.js';
import { entriesOf } from './places.js';
import { compareResources } from './resources.js';

export type { Change };

const ROLES: readonly Role[] = ['gives', 'receives'];

export interface Comparison {
  /** Guests built for the old contract load under the new one, and mean the same. */
  readonly guestsWork: boolean;
  readonly hostCompiles: boolean;
  readonly changes: readonly Change[];
}

export function compareContracts(before: Contract, after: Contract): Comparison {
  const resources = compareResources(before, after);
  const ofEntries = entryChanges(before, after, resources.kept);
  const changes = [
    ...headerChanges(before, after),
    ...constantChanges(before.constants, after.constants),
    ...namedTypeChanges(before, after, ofEntries),
    ...moduleChanges(before, after),
    ...resources.changes,
    ...ofEntries,
  ];
  return {
    guestsWork: !changes.some((change) => change.breaksGuests),
    hostCompiles: !changes.some((change) => change.breaksHost),
    changes,
  };
}

function headerChanges(before: Contract, after: Contract): Change[] {
  const witMoves = after.imports.some(
    (module) =>
      module.link === module.name &&
      withCompatibleVersion(witModuleName(before, module)) !==
        withCompatibleVersion(witModuleName(after, module)),
  );
  const caveat = witMoves ? '; only a guest built from the WIT form needs rebuilding' : '';
  const fromTo = (key: 'name' | 'version'): string =>
    `changed from ${[before[key], after[key]].map((text) => (text === undefined ? 'none' : shown(text))).join(' to ')}`;
  return [
    ...(before.name === after.name
      ? []
      : [changed('name', `${fromTo('name')}, so the bindings move${caveat}`, { breaksHost: true })]),
    ...(before.version === after.version
      ? []
      : [changed('version', fromTo('version') + (before.name === after.name ? caveat : ''))]),
    ...docChanges('doc', before, after),
  ];
}

function respelling(path: string, before: Named, after: Named): Change[] {
  return before.name === after.name ? [] : [changed(path, `renamed from ${shown(before.name)}`)];
}

function constantChanges(olds: readonly Constant[], news: readonly Constant[]): Change[] {
  return match(olds, news, ({ name }) => constantCase(name)).flatMap(({ before, after }) => {
    if (!before) return added(`constants.${after.name}`, 'a constant');
    if (!after) return removed(`constants.${before.name}`, 'a constant', { breaksHost: true });
    const path = `constants.${after.name}`;
    const changes = [...respelling(path, before, after), ...docChanges(path, before, after)];
    if (resolve(before.type).kind !== resolve(after.type).kind) {
      const message = `changed from ${spelled(resolve(before.type))} to ${spelled(resolve(after.type))}`;
      changes.push(
        changed(path, message, { breaksHost: !stillCompiles(before.type, after.type, 'receives') }),
      );
    }
    const [was, is] = [String(before.value), String(after.value)];
    if (was !== is) {
      const message = `changed from ${shown(was)} to ${shown(is)}; built guests load, but keep the old value`;
      changes.push(changed(path, message, { breaksGuests: true }));
    }
    return changes;
  });
}

/** A type matters through the functions that use it, so it breaks what they break. */
function namedTypeChanges(old: Contract, now: Contract, ofEntries: readonly Change[]): Change[] {
  const brokenPaths = new Set(
    ofEntries.filter((each) => each.kind === 'changed' && each.breaksGuests).map(({ path }) => path),
  );
  const roots = { broken: [] as Type[], gives: [] as Type[], receives: [] as Type[] };
  for (const place of entriesOf(now)) {
    const { entry, path } = place;
    if (!isFunction(entry)) continue;
    for (const use of hostUsesOf(place)) {
      const [ofParams, ofResult] =
        use === 'export' ? [roots.gives, roots.receives] : [roots.receives, roots.gives];
      ofParams.push(...entry.params.map(({ type }) => type));
      if (entry.result) ofResult.push(entry.result);
    }
    if (brokenPaths.has(path)) roots.broken.push(...typesOf(entry));
  }
  const reach = (types: Type[]): Set<Type> => new Set(reachableTypes(types));
  const [broken, used] = [
    reach(roots.broken),
    { gives: reach(roots.gives), receives: reach(roots.receives) },
  ];

  return match(old.types, now.types, ({ name }) => pascalCase(name)).flatMap(({ before, after }) => {
    if (!before) return added(`types.${after.name}`, 'a type');
    if (!after) return removed(`types.${before.name}`, 'a type', { breaksHost: true });
    const path = `types.${after.name}`;
    const changes = [...respelling(path, before, after), ...docChanges(path, before, after, membersOf)];
    const edits = definitionEdits(before, after);
    if (edits.length === 0) return changes;
    const roles = ROLES.filter((role) => used[role].has(after));
    const breaksHost = (roles.length > 0 ? roles : ROLES).some((role) => !stillCompiles(before, after, role));
    const breaksGuests = broken.has(after) && shapeOf(before) !== shapeOf(after);
    return [changed(path, edits.join('; '), { breaksGuests, breaksHost }), ...changes];
  });
}

function definitionEdits(before: NamedType, after: NamedType): string[] {
  if (before.kind === after.kind && after.kind !== 'alias') {
    return memberEdits(MEMBER_NOUNS[after.kind], membersOf(before), membersOf(after));
  }
  const [was, is] = [before, after].map((type) =>
    type.kind === 'alias' ? spelled(type.target) : `\`${type.kind}\``,
  );
  return was === is ? [] : [`changed from ${was} to ${is}`];
}

/** What a module's entries and resources do not already show. */
function moduleChanges(old: Contract, now: Contract): Change[] {
  const withResources = new Set(
    [...old.resources, ...now.resources].flatMap((each) =>
      each.implementer === 'host' ? each.module.name : [],
    ),
  );
  return match(old.imports, now.imports, ({ name }) => camelCase(name)).flatMap(({ before, after }) => {
    const { name, entries } = after ?? before;
    const path = `imports.${name}`;
    if (before && after) return docChanges(path, before, after);
    return entries.length > 0 || withResources.has(name)
      ? []
      : (after ? added : removed)(path, 'an empty import module', { breaksHost: true });
  });
}
