import { shown, type Diagnostics } from './diagnostics.js';
import { layoutOf, productOf } from './layout.js';
import { MAX_FLAGS, MAX_PARAMS, MAX_TYPE_BYTES, MAX_TYPE_DEPTH, mebibytes } from './limits.js';
import { MEMBER_NOUNS, membersOf } from './members.js';
import type { Contract, FunctionEntry, HandleType, Named, NamedType, Type } from './model.js';
import {
  childrenOf,
  describeKind,
  formatType,
  functionsOf,
  isNamed,
  isScalar,
  perType,
  resolve,
  type ResolvedType,
} from './types.js';

/** The depth of a type with a reported fault. What holds such a type is not blamed for it again. */
const FAULTY = Infinity;

const NEVER_EMPTY = 'the Canonical ABI has no empty types';

export function checkTypes(contract: Contract, diagnostics: Diagnostics): void {
  const checker = new TypeChecker(diagnostics);
  for (const type of partsFirst(contract.types, diagnostics)) checker.checkDefinition(type);
  for (const entry of functionsOf(contract)) checker.checkFunction(entry);
}

class TypeChecker {
  readonly #depths = new Map<NamedType, number>();
  readonly #diagnostics: Diagnostics;

  constructor(diagnostics: Diagnostics) {
    this.#diagnostics = diagnostics;
  }

  checkDefinition(type: NamedType): void {
    const members = membersOf(type);
    if (type.kind !== 'alias' && members.length === 0) {
      const message = `the ${type.kind} ${shown(type.name)} needs at least one ${MEMBER_NOUNS[type.kind]}: ${NEVER_EMPTY}`;
      this.#diagnostics.error(type.place, message);
    } else if (type.kind === 'flags' && members.length > MAX_FLAGS) {
      const message = `${shown(type.name)} has ${members.length} flags, and at most ${MAX_FLAGS} fit in the integer that carries them`;
      this.#diagnostics.error(type.place, message, 'split them into several flags types');
    } else {
      const depths =
        type.kind === 'alias'
          ? [this.#depthOf(type.target, type)]
          : members.map((member) => (member.type ? this.#depthOf(member.type, member) : 0));
      this.#depths.set(type, this.#measure(type, depths, type));
    }
  }

  checkFunction(entry: FunctionEntry): void {
    if (entry.result && this.#depthOf(entry.result, entry) !== FAULTY) this.#checkResult(entry.result, entry);
    const depths = entry.params.map((param) => this.#depthOf(param.type, param));
    if (depths.length > MAX_PARAMS) {
      this.#diagnostics.error(
        entry.place,
        `${shown(entry.name)} has ${depths.length} parameters, more than the limit of ${MAX_PARAMS}`,
      );
    } else if (!depths.includes(FAULTY)) {
      const { size } = productOf(entry.params.map((param) => param.type));
      this.#fits(size, `the parameter list of ${shown(entry.name)}`, entry);
    }
  }

  /** Checks a type written at `user`. A named type has been measured by now, unless it is faulty. */
  #depthOf(type: Type, user: Named, level = 1): number {
    if (isNamed(type)) return this.#depths.get(type) ?? FAULTY;
    if (level > MAX_TYPE_DEPTH) return MAX_TYPE_DEPTH;
    const depths = childrenOf(type).map((child) => this.#depthOf(child, user, level + 1));
    if (type.kind === 'tuple' && depths.length === 0) {
      this.#diagnostics.error(user.place, `a tuple needs at least one item: ${NEVER_EMPTY}`);
      return FAULTY;
    }
    if (type.kind === 'map' && depths[0] !== FAULTY) this.#checkKey(type.key, user);
    return this.#measure(type, depths, user);
  }

  #measure(type: Type, partDepths: readonly number[], user: Named): number {
    const depth = 1 + partDepths.reduce((most, each) => Math.max(most, each), 0);
    if (depth === FAULTY) return FAULTY;
    const what = type === user ? `the type ${shown(user.name)}` : `a type in ${shown(user.name)}`;
    if (depth <= MAX_TYPE_DEPTH) return this.#fits(layoutOf(type).size, what, user) ? depth : FAULTY;
    const hint = 'each named type and alias on the way counts as a level';
    this.#diagnostics.error(
      user.place,
      `${what} is nested deeper than the limit of ${MAX_TYPE_DEPTH} levels`,
      hint,
    );
    return FAULTY;
  }

  #fits(size: number, what: string, { place }: Named): boolean {
    if (size <= MAX_TYPE_BYTES) return true;
    const message = `${what} takes ${size} bytes, more than the limit of ${mebibytes(MAX_TYPE_BYTES)}`;
    this.#diagnostics.error(place, message, 'hold bulk data in a `list`, whose items do not count');
    return false;
  }

  #checkResult(result: Type, { name, place }: Named): void {
    const borrow = firstBorrowIn(result);
    if (!borrow) return;
    const through = borrow === result ? '' : `, as ${shown(formatType(result))} does`;
    const message = `the result of ${shown(name)} cannot hold ${shown(formatType(borrow))}${through}: a borrow ends with its call`;
    this.#diagnostics.error(
      place,
      message,
      `return ${shown(borrow.resource.name)}, which hands the object over`,
    );
  }

  #checkKey(written: Type, user: Named): void {
    const key = resolve(written);
    const reason = whyNoKey(key);
    if (reason === undefined) return;
    const hint =
      'a key is an integer, `bool`, `char`, `string` or an enum; for others use `list<tuple<K, V>>`';
    this.#diagnostics.error(user.place, `a map's key cannot be ${describeKind(key)}: ${reason}`, hint);
  }
}

const firstBorrowIn: (type: Type) => HandleType | undefined = perType((type) =>
  type.kind === 'borrow'
    ? type
    : childrenOf(type)
        .map(firstBorrowIn)
        .find((borrow) => borrow !== undefined),
);

function whyNoKey(key: ResolvedType): string | undefined {
  if (isScalar(key)) {
    const isFloat = key.kind === 'f32' || key.kind === 'f64';
    return isFloat ? 'languages disagree on whether NaN equals NaN and 0 equals -0' : undefined;
  }
  switch (key.kind) {
    case 'string':
    case 'cstring':
    case 'enum':
      return undefined;
    case 'own':
    case 'borrow':
      return 'one object may have several handles, so a guest could not look it up';
    case 'list':
    case 'map':
    case 'tuple':
    case 'option':
    case 'result':
    case 'record':
    case 'flags':
    case 'variant':
      return 'a JavaScript Map compares objects by identity, so no lookup would find it';
  }
}

/** Each type after those it holds, reporting cycles. A loop, since a chain may outrun the call stack. */
function partsFirst(types: readonly NamedType[], diagnostics: Diagnostics): Set<NamedType> {
  const done = new Set<NamedType>();
  const path: { type: NamedType; pending: Type[] }[] = [];
  const onPath = new Map<NamedType, number>();
  const reported = new Set<NamedType>();
  const roots: Type[] = types.toReversed();
  while (path.length > 0 || roots.length > 0) {
    const top = path.at(-1);
    const pending = top?.pending ?? roots;
    const next = pending.pop();
    if (!next) {
      if (top) done.add(top.type);
      path.pop();
    } else if (!isNamed(next)) {
      for (const child of childrenOf(next).toReversed()) pending.push(child);
    } else if (!done.has(next)) {
      const start = onPath.get(next);
      if (start === undefined) {
        onPath.set(next, path.length);
        path.push({ type: next, pending: childrenOf(next).toReversed() });
      } else if (!reported.has(next)) {
        reported.add(next);
        const cycle = path.slice(start, start + 7).map(({ type }, index) => (index < 6 ? type.name : '…'));
        const message = `the type ${shown(next.name)} is recursive (${[...cycle, next.name].join(' → ')}), and the Canonical ABI has no recursive types`;
        diagnostics.error(
          next.place,
          message,
          'keep the nodes in a list and let them refer to each other by index',
        );
      }
    }
  }
  return done;
}
