// Compares imports and exports. A guest knows an entry by its link name, and host source by its own name.
import { shown } from '../diagnostics.js';
import { shapeOf, shapeOfFunction } from '../fingerprint.js';
import type { Contract, Direction, Entry, FunctionEntry, GlobalEntry, MemoryEntry, Type } from '../model.js';
import { camelCase } from '../names.js';
import { childrenOf, isFunction, isNamed, typesOf } from '../types.js';
import { withCompatibleVersion, witEntryName, witModuleName } from '../wit-names.js';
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

interface Placed {
  readonly entry: Entry;
  readonly direction: Direction;
  readonly optional: boolean;
  readonly path: string;
  readonly linkPath: readonly string[];
  /** The other names that a guest may link under. */
  readonly witPath: readonly string[];
}

export function entriesOf(contract: Contract): Placed[] {
  return [
    ...contract.imports.flatMap((module) =>
      module.entries.map((entry): Placed => {
        const path = `imports.${module.name}.${entry.name}`;
        const linkPath = [module.link, entry.link];
        const witPath = [witModuleName(contract, module), witEntryName(entry)];
        return { entry, direction: 'import', optional: false, path, linkPath, witPath };
      }),
    ),
    ...contract.exports.map((entry): Placed => {
      const path = `exports.${entry.group ? `${entry.group.name}.` : ''}${entry.name}`;
      const witPath = entry.group ? [] : [witEntryName(entry)];
      return { entry, direction: 'export', optional: entry.optional, path, linkPath: [entry.link], witPath };
    }),
  ];
}

const guestKey = ({ linkPath }: Placed): string => JSON.stringify(linkPath.map(withCompatibleVersion));
const hostKey = ({ path }: Placed): string => path.split('.').map(camelCase).join('.');

export function entryChanges(before: Contract, after: Contract): Change[] {
  return match(entriesOf(before), entriesOf(after), guestKey, hostKey).flatMap((pair) => {
    if (pair.before && pair.after)
      return [...identityChanges(pair.before, pair.after), ...typeChanges(pair.before, pair.after)];
    const { entry, direction, optional, path } = pair.after ?? pair.before;
    const isImport = direction === 'import';
    const what = `${isImport ? 'an imported' : optional ? 'an optional' : 'a required'} ${entry.kind}`;
    return pair.after
      ? added(path, what, { breaksGuests: !isImport && !optional, breaksHost: isImport })
      : removed(path, what, { breaksGuests: isImport, breaksHost: true });
  });
}

function identityChanges(before: Placed, after: Placed): Change[] {
  const { path } = after;
  const changes = docChanges(path, before.entry, after.entry, (entry) =>
    isFunction(entry) ? entry.params : [],
  );
  if (before.path !== path) {
    changes.push(
      changed(path, `renamed from ${shown(before.path)}`, { breaksHost: hostKey(before) !== hostKey(after) }),
    );
  }
  if (guestKey(before) !== guestKey(after)) {
    const [was, is] = [before, after].map(({ linkPath }) => shown(linkPath.join('.')));
    changes.push(
      changed(path, `its name in the .wasm file changed from ${was} to ${is}`, {
        breaksGuests: !stillLinks(before, after),
      }),
    );
  }
  if (after.optional && !before.optional)
    changes.push(changed(path, 'became optional', { breaksHost: true }));
  if (before.optional && !after.optional)
    changes.push(changed(path, 'became required', { breaksGuests: true }));
  return changes;
}

function stillLinks(before: Placed, { linkPath, witPath }: Placed): boolean {
  return before.linkPath.every((link, index) =>
    [linkPath[index], witPath[index]].some(
      (name) => name !== undefined && withCompatibleVersion(name) === withCompatibleVersion(link),
    ),
  );
}

function typeChanges({ entry: before }: Placed, place: Placed): Change[] {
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

function functionChanges(before: FunctionEntry, after: FunctionEntry, { path, direction }: Placed): Change[] {
  const edits = memberEdits('parameter', before.params, after.params);
  const [was, is] = [spelled(before.result), spelled(after.result)];
  if (was !== is) edits.push(`the result changed from ${was} to ${is}`);

  // Parameters of one type can swap places without a fingerprint noticing, and then mean each other.
  const breaksGuests =
    shapeOfFunction(before) !== shapeOfFunction(after) || isReordered(before.params, after.params);
  const breaksHost = !callersStillCompile(before, after, direction);
  if (edits.length === 0 && (breaksGuests || breaksHost))
    edits.push(`uses ${changedTypes(before, after)}, which changed`);
  if (before.fingerprint !== after.fingerprint)
    edits.push(`its fingerprint was turned ${after.fingerprint === false ? 'off' : 'on'}`);
  return edits.length > 0 ? [changed(path, edits.join('; '), { breaksGuests, breaksHost })] : [];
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

/** The named types in a signature that is spelled as before but means something else. */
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
  return isNamed(type) ? [type] : childrenOf(type).flatMap(namedIn);
}

function globalChanges(before: GlobalEntry, after: GlobalEntry, { path, direction }: Placed): Change[] {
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

function memoryChanges(before: MemoryEntry, after: MemoryEntry, { path, direction }: Placed): Change[] {
  if (before.min === after.min && before.max === after.max) return [];
  const [offered, wanted] = direction === 'export' ? [before, after] : [after, before];
  const breaksGuests = offered.min < wanted.min || (offered.max ?? Infinity) > (wanted.max ?? Infinity);
  const [was, is] = [before, after].map(({ min, max }) => `${min}..${max ?? ''}`);
  return [changed(path, `its size changed from ${was} to ${is} pages`, { breaksGuests })];
}
