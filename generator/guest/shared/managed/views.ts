// What the templates are told of a contract.
import { fingerprintExports } from '../../../../spec/fingerprint.js';
import { membersOf } from '../../../../spec/members.js';
import type { Case, Contract, NamedType } from '../../../../spec/model.js';
import { kebabCase } from '../../../../spec/names.js';
import { bodyOf, type CallSyntax } from '../calls.js';
import { tupleLengthsOf } from '../contract.js';
import type { Converters } from '../converters.js';
import type { Plan } from '../plan.js';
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
  readonly signature: string;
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

export function callView(plan: Plan, names: ContractNames, walk: Converters, syntax: CallSyntax): CallView {
  const { entry } = plan;
  return {
    ...declarationOf(entry, names),
    signature: names.signature(entry),
    args: entry.params.map((param) => names.spelling.paramName(param)).join(', '),
    returns: entry.result !== undefined,
    shimSignature: names.exactSignature({ params: plan.params, result: entry.result }),
    coreSignature: names.exactSignature({ params: plan.coreParams, result: plan.coreResult }),
    body: bodyOf(plan, walk, syntax),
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
