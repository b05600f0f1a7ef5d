// Finds the first place where a function's type in a component differs from the one in the contract.
import { quoted } from '../core/text.js';
import type { ContractFunction, ContractType } from './contract-types.js';
import type { FunctionType, Resource, ValueType } from './model.js';
import { essenceOf } from './read/names.js';

export interface Difference {
  /** Such as `points[].x`, or empty for the function as a whole. */
  readonly place: string;
  readonly inComponent: string;
  readonly inContract: string;
}

/** What the contract calls a resource, and what the component does. */
export type ResourceNames = (resource: Resource) => { inContract: string | undefined; inComponent: string };

const MEMBER_WORDS: Partial<Record<string, string>> = {
  record: 'field',
  variant: 'case',
  enum: 'case',
  flags: 'flag',
};

/** An enum crosses as a variant without payloads does. */
function familyOf(kind: string): string {
  return kind === 'enum' ? 'variant' : kind;
}

function counted(count: number, word: string): string {
  return `${count} ${word}${count === 1 ? '' : 's'}`;
}

function stepTo({ kind, members }: ValueType, index: number): string {
  if (kind === 'list') return '[]';
  if (kind === 'tuple') return `[${index}]`;
  if (kind === 'result') return index === 0 ? '.ok' : '.err';
  return `.${members[index]?.label ?? 'some'}`;
}

/** Names of fields, cases, flags and resources count. Those of types and parameters do not. */
export class TypeComparer {
  readonly #namesOf: ResourceNames;
  /** The ids of the types that have matched each. Types share their parts, so walking afresh can take ages. */
  readonly #matches = new Map<ContractType, Set<number>>();

  constructor(namesOf: ResourceNames) {
    this.#namesOf = namesOf;
  }

  compare(actual: FunctionType, wanted: ContractFunction): Difference | undefined {
    if (actual.params.length !== wanted.params.length) {
      const inComponent = counted(actual.params.length, 'parameter');
      return { place: '', inComponent, inContract: String(wanted.params.length) };
    }
    for (const [index, { label, type }] of actual.params.entries()) {
      const difference = this.#compareAt(label, type, wanted.params[index]);
      if (difference) return difference;
    }
    return this.#compareAt('result', actual.result, wanted.result);
  }

  #compareAt(place: string, actual?: ValueType, wanted?: ContractType): Difference | undefined {
    if (!actual && !wanted) return undefined;
    if (!actual || !wanted || familyOf(actual.kind) !== familyOf(wanted.kind)) {
      return { place, inComponent: actual?.kind ?? 'nothing', inContract: wanted?.kind ?? 'nothing' };
    }
    const matches = this.#matches.get(wanted) ?? new Set();
    if (matches.has(actual.id)) return undefined;
    const difference = actual.resource
      ? this.#compareResources(place, actual.resource, wanted)
      : this.#compareMembers(place, actual, wanted);
    if (!difference) this.#matches.set(wanted, matches.add(actual.id));
    return difference;
  }

  #compareResources(
    place: string,
    actual: Resource,
    { resource = '' }: ContractType,
  ): Difference | undefined {
    const { inContract, inComponent } = this.#namesOf(actual);
    if (inContract === resource) return undefined;
    return { place, inComponent: `the resource ${quoted(inComponent)}`, inContract: resource };
  }

  #compareMembers(place: string, actual: ValueType, wanted: ContractType): Difference | undefined {
    const word = MEMBER_WORDS[actual.kind] ?? 'item';
    const labelled = (label?: string): string =>
      label ? `the ${word} ${quoted(label)}` : `no more ${word}s`;
    if (actual.kind === 'tuple' && actual.members.length !== wanted.members.length) {
      return {
        place,
        inComponent: counted(actual.members.length, word),
        inContract: String(wanted.members.length),
      };
    }
    for (let index = 0; index < Math.max(actual.members.length, wanted.members.length); index++) {
      const [ours, theirs] = [wanted.members[index], actual.members[index]];
      const difference =
        essenceOf(ours?.label ?? '') === essenceOf(theirs?.label ?? '')
          ? this.#compareAt(place + stepTo(actual, index), theirs?.type, ours?.type)
          : { place, inComponent: labelled(theirs?.label), inContract: labelled(ours?.label) };
      if (difference) return difference;
    }
    return undefined;
  }
}
