// Compares imports and exports.
import { shapeOf, shapeOfFunction } from '../fingerprint.js';
import type {
  Contract,
  Direction,
  Entry,
  FunctionEntry,
  GlobalEntry,
  MemoryEntry,
  Resource,
  Type,
} from '../model.js';
import { isMember } from '../resources.js';
import { childrenOf, isFunction, isHandle, isNamed, typesOf } from '../types.js';
import {
  added,
  changed,
  docChanges,
  isReordered,
  match,
  memberEdits,
  removed,
  spelled,
  type Change,
} from './change.js';
import { stillCompiles } from './host-types.js';
import { entriesOf, guestKey, hostKey, placeChanges, type PlacedEntry } from './places.js';

const ROLE_NOUNS = { constructor: 'constructor', method: 'method', static: 'static function' };

function nounOf(entry: Entry): string {
  return isMember(entry) ? ROLE_NOUNS[entry.member.role] : entry.kind;
}

/** A method and a static function of one name are not in one place. */
const hostKeyWithRole = (place: PlacedEntry): string =>
  `${hostKey(place)} ${isMember(place.entry) ? place.entry.member.role : ''}`;

/** Members are compared only for the resources that are `kept`. */
export function entryChanges(before: Contract, after: Contract, kept: ReadonlySet<Resource>): Change[] {
  const compared = (contract: Contract): PlacedEntry[] =>
    entriesOf(contract).filter(({ entry }) => !isMember(entry) || kept.has(entry.member.resource));
  return match(compared(before), compared(after), guestKey, hostKeyWithRole).flatMap((pair) => {
    if (pair.before && pair.after)
      return [...identityChanges(pair.before, pair.after), ...typeChanges(pair.before, pair.after)];
    const { entry, direction, optional, path } = pair.after ?? pair.before;
    const isImport = direction === 'import';
    const what = `${isImport ? 'an imported' : optional ? 'an optional' : 'a required'} ${nounOf(entry)}`;
    return pair.after
      ? added(path, what, { breaksGuests: !isImport && !optional, breaksHost: isImport })
      : removed(path, what, { breaksGuests: isImport, breaksHost: true });
  });
}

/** How host source uses a function. It both implements and calls a method of its own, on an object that comes back. */
export function hostUsesOf({ entry, direction }: PlacedEntry): Direction[] {
  const isOwnMethod = direction === 'import' && isMember(entry) && entry.member.role === 'method';
  return isOwnMethod ? ['import', 'export'] : [direction];
}

function identityChanges(before: PlacedEntry, after: PlacedEntry): Change[] {
  const { path } = after;
  const changes = [
    ...docChanges(path, before.entry, after.entry, (entry) => (isFunction(entry) ? entry.params : [])),
    ...placeChanges(before, after),
  ];
  if (after.optional && !before.optional)
    changes.push(changed(path, 'became optional', { breaksHost: true }));
  if (before.optional && !after.optional)
    changes.push(changed(path, 'became required', { breaksGuests: true }));
  return changes;
}

function typeChanges({ entry: before }: PlacedEntry, place: PlacedEntry): Change[] {
  const { entry: after, path } = place;
  const ofKind = [
    changed(path, `changed from a ${before.kind} to a ${after.kind}`, {
      breaksGuests: true,
      breaksHost: true,
    }),
  ];
  switch (after.kind) {
    case 'function':
      return before.kind === after.kind ? functionChanges(before, after, place) : ofKind;
    case 'global':
      return before.kind === after.kind ? globalChanges(before, after, place) : ofKind;
    case 'memory':
      return before.kind === after.kind ? memoryChanges(before, after, place) : ofKind;
  }
}

function functionChanges(before: FunctionEntry, after: FunctionEntry, place: PlacedEntry): Change[] {
  const edits = memberEdits('parameter', before.params, after.params);
  const [was, is] = [spelled(before.result), spelled(after.result)];
  if (was !== is) edits.push(`the result changed from ${was} to ${is}`);

  // Parameters of one type can swap places without a fingerprint noticing, and then mean each other.
  const breaksGuests =
    shapeOfFunction(before) !== shapeOfFunction(after) || isReordered(before.params, after.params);
  const breaksHost = !hostUsesOf(place).every((use) => callersStillCompile(before, after, use));
  if (edits.length === 0 && (breaksGuests || breaksHost))
    edits.push(`uses ${changedTypes(before, after)}, which changed`);
  if (before.fingerprint !== after.fingerprint)
    edits.push(`its fingerprint was turned ${after.fingerprint === false ? 'off' : 'on'}`);
  return edits.length > 0 ? [changed(place.path, edits.join('; '), { breaksGuests, breaksHost })] : [];
}

function callersStillCompile(before: FunctionEntry, after: FunctionEntry, direction: Direction): boolean {
  const isExport = direction === 'export';
  // An implementation may ignore its last parameters, and a caller the result.
  if (isExport && after.params.length > before.params.length) return false;
  const paramsFit = before.params.every(({ type }, index) => {
    const partner = after.params[index];
    return partner !== undefined && stillCompiles(type, partner.type, isExport ? 'gives' : 'receives');
  });
  if (before.result && after.result)
    return paramsFit && stillCompiles(before.result, after.result, isExport ? 'receives' : 'gives');
  return paramsFit && !(isExport ? before.result : after.result);
}

/** The named types and handles in a signature that is spelled as before but means something else. */
function changedTypes(before: FunctionEntry, after: FunctionEntry): string {
  const [oldTypes, newTypes] = [before, after].map((entry) => typesOf(entry).flatMap(namedIn));
  const names = (newTypes ?? []).flatMap((type, index) => {
    const old = oldTypes?.[index] ?? type;
    const same =
      shapeOf(old) === shapeOf(type) &&
      stillCompiles(old, type, 'gives') &&
      stillCompiles(old, type, 'receives');
    return same ? [] : spelled(type);
  });
  return [...new Set(names)].join(' and ');
}

function namedIn(type: Type): Type[] {
  return isNamed(type) || isHandle(type) ? [type] : childrenOf(type).flatMap(namedIn);
}

function globalChanges(before: GlobalEntry, after: GlobalEntry, { path, direction }: PlacedEntry): Change[] {
  const changes: Change[] = [];
  if (before.type !== after.type) {
    const breaksHost = !stillCompiles({ kind: before.type }, { kind: after.type }, 'receives');
    changes.push(
      changed(path, `changed from \`${before.type}\` to \`${after.type}\``, {
        breaksGuests: true,
        breaksHost,
      }),
    );
  }
  if (before.mutable !== after.mutable) {
    const breaksHost = direction === 'import' || before.mutable;
    changes.push(
      changed(path, `became ${after.mutable ? 'mutable' : 'immutable'}`, { breaksGuests: true, breaksHost }),
    );
  }
  return changes;
}

function memoryChanges(before: MemoryEntry, after: MemoryEntry, { path, direction }: PlacedEntry): Change[] {
  if (before.min === after.min && before.max === after.max) return [];
  const [offered, wanted] = direction === 'export' ? [before, after] : [after, before];
  const breaksGuests = offered.min < wanted.min || (offered.max ?? Infinity) > (wanted.max ?? Infinity);
  const [was, is] = [before, after].map(({ min, max }) => `${min}..${max ?? ''}`);
  return [changed(path, `its size changed from ${was} to ${is} pages`, { breaksGuests })];
}
