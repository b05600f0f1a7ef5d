// What the templates are told of a contract.
import { fingerprintExports } from '../../../../spec/fingerprint.js';
import { membersOf } from '../../../../spec/members.js';
import type { Case, Contract, FunctionEntry, NamedType, Resource } from '../../../../spec/model.js';
import { kebabCase } from '../../../../spec/names.js';
import { bodyOf, type CallSyntax } from '../calls.js';
import { tupleLengthsOf } from '../contract.js';
import type { Converters } from '../converters.js';
import type { Plan } from '../plan.js';
import { holdsOwned, isMethod, withoutSelf } from '../resources.js';
import type { ContractNames } from './names.js';

export interface Declaration {
  readonly doc: readonly string[];
  readonly name: string;
  readonly type?: string | undefined;
}

export interface TypeView extends Declaration {
  readonly is: Partial<Record<NamedType['kind'], true>>;
  readonly members: readonly Declaration[];
}

export interface TupleView {
  readonly name: string;
  readonly typeParams: string;
  readonly members: readonly Declaration[];
}

export interface CallView extends Declaration {
  /** Of a member. */
  readonly resource: Resource | undefined;
  readonly isMethod: boolean;
  readonly signature: string;
  /** The names in `signature`. */
  readonly args: string;
  readonly returns: boolean;
  /** The typed signature, with the names that `body` uses. */
  readonly shimSignature: string;
  readonly coreSignature: string;
  readonly body: readonly string[];
}

export function declarationOf(named: Case, names: ContractNames): Declaration {
  return {
    doc: names.spelling.comment(named),
    name: names.of(named),
    type: named.type && names.type(named.type),
  };
}

export const codePointLiteral = (char: string): string => `0x${(char.codePointAt(0) ?? 0).toString(16)}`;

/** An alias has its target as its `type`. */
export function typeView(type: NamedType, names: ContractNames): TypeView {
  return {
    ...declarationOf(type, names),
    is: { [type.kind]: true },
    type: type.kind === 'alias' ? names.type(type.target) : undefined,
    members: membersOf(type).map((member) => declarationOf(member, names)),
  };
}

/** Each length of tuple in use is a generic record. */
export function tupleViews(contract: Contract, { spelling }: ContractNames): TupleView[] {
  return tupleLengthsOf(contract).map((length) => {
    const types = Array.from({ length }, (_, index) => `T${index}`);
    const members = types.map((type, index) => ({
      doc: [],
      name: spelling.fieldName({ name: `item${index}` }),
      type,
    }));
    return { name: `Tuple${length}`, typeParams: types.join(', '), members };
  });
}

/** An owned handle and a borrowed one have the same type, so the comment tells them apart. */
function commentOn(entry: FunctionEntry, { spelling }: ContractNames): string[] {
  const owned = entry.params
    .filter(({ type }) => holdsOwned(type))
    .map((each) => `\`${spelling.paramName(each)}\``);
  if (owned.length === 0) return spelling.comment(entry);
  const note = `Takes ownership of what is handed over in ${owned.join(', ')}.`;
  return spelling.comment({ ...entry, doc: entry.doc ? `${entry.doc.trimEnd()}\n\n${note}` : note });
}

/** An export that is a method is called on its `self`, so its `callee` is only its name. */
export function callView(
  plan: Plan,
  callee: string,
  names: ContractNames,
  walk: Converters,
  syntax: Omit<CallSyntax, 'call' | 'dropLoan' | 'dropNotedLoans'>,
): CallView {
  const { entry } = plan;
  const call = (args: readonly string[]): string =>
    plan.direction === 'export' && isMethod(entry)
      ? `${args[0]}.${callee}(${args.slice(1).join(', ')})`
      : `${callee}(${args.join(', ')})`;
  return {
    doc: commentOn(entry, names),
    name: names.of(entry),
    resource: entry.member?.resource,
    isMethod: isMethod(entry),
    signature: names.signature(entry),
    args: withoutSelf(entry, entry.params)
      .map((param) => names.spelling.paramName(param))
      .join(', '),
    returns: entry.result !== undefined,
    shimSignature: names.exactSignature({ params: plan.params, result: entry.result }),
    coreSignature: names.exactSignature({ params: plan.coreParams, result: plan.coreResult }),
    // Every loan is noted, and the policy ends them all at once: see resources.ts.
    body: bodyOf(plan, walk, { ...syntax, call, dropLoan: () => [], dropNotedLoans: () => [] }),
  };
}

/** What needs nothing more from a language. */
export function contractView(contract: Contract, walk: Converters): object {
  return {
    name: kebabCase(contract.name),
    contractName: contract.name,
    converters: walk.definitions,
    uses: walk.uses,
    fingerprints: fingerprintExports(contract),
  };
}
