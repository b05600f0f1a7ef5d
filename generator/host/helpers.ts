import { StructureKind, type FunctionDeclarationStructure, type StatementStructures } from 'ts-morph';
import { layoutOf } from '../../spec/layout.js';
import type { Contract, Direction, FunctionEntry, Type } from '../../spec/model.js';
import { pascalCase } from '../../spec/names.js';
import { signatureOf } from '../../spec/signature.js';
import {
  childrenOf,
  formatType,
  isHandle,
  isNamed,
  resolve,
  typesOf,
  type ResolvedType,
} from '../../spec/types.js';
import { call } from './code.js';
import { Scope } from './names.js';
import type { TypeSpeller } from './types.js';

export type Verb = 'check' | 'lower' | 'write' | 'lift' | 'read' | 'cases' | 'resource';

export type Parameter = readonly [name: string, type: string];

export function declareFunction(
  name: string,
  parameters: readonly Parameter[],
  returnType: string,
  statements: readonly string[],
): FunctionDeclarationStructure {
  return {
    kind: StructureKind.Function,
    name,
    parameters: parameters.map(([name, type]) => ({ name, type })),
    returnType,
    statements: statements.join('\n'),
  };
}

/** Opens `bindImports` or `bindExports` with the objects that its `functions` share. */
export function usedContext(
  functions: readonly FunctionEntry[],
  direction: Direction,
  usesHandles: boolean,
): string[] {
  const hasHandles = usesHandles || functions.flatMap(typesOf).some((type) => layoutOf(type).hasHandles);
  return [
    ...(functions.some((entry) => signatureOf(entry, direction).needs)
      ? ['const memory = abi.memoryOf(guest);']
      : []),
    ...(hasHandles ? ['const handles = abi.handlesOf(guest);'] : []),
  ];
}

/** A call of a helper, which first takes the variables that are named as its `context` is. */
export function callHelper(helper: string, context: readonly Parameter[], args: readonly string[]): string {
  return call(helper, [...context.map(([name]) => name), ...args]);
}

/** The per-type functions of one file. Each is written once, and only if something calls it. */
export class Helpers {
  readonly contract: Contract;
  readonly types: TypeSpeller;
  readonly guestHasResources: boolean;
  readonly #scope = new Scope();
  readonly #labels = new Map<string, string>();
  readonly #builders = new Map<string, () => StatementStructures>();

  constructor(contract: Contract, types: TypeSpeller) {
    this.contract = contract;
    this.guestHasResources = contract.resources.some(({ implementer }) => implementer === 'guest');
    this.types = types;
  }

  /** The name of the helper that does `verb` to `type`; `build` declares it later. */
  need(verb: Verb, type: ResolvedType, build: (name: string) => StatementStructures): string {
    const key = isNamed(type) ? `type ${type.name}` : formatType(type);
    let label = this.#labels.get(key);
    if (label === undefined) this.#labels.set(key, (label = this.#scope.claim(describe(type).slice(0, 60))));
    const name = verb + label;
    if (!this.#builders.has(name)) this.#builders.set(name, () => build(name));
    return name;
  }

  /** Building one helper may ask for more; a map's iterator reaches those too. */
  declareAll(): StatementStructures[] {
    const declarations: StatementStructures[] = [];
    for (const build of this.#builders.values()) declarations.push(build());
    return declarations;
  }
}

function describe(type: Type): string {
  if (isNamed(type)) return pascalCase(type.name);
  if (isHandle(type)) return (type.kind === 'borrow' ? 'Borrowed' : '') + pascalCase(type.resource.name);
  const children = childrenOf(resolve(type)).map(describe);
  return pascalCase(type.kind) + (children.length > 0 ? `Of${children.join('And')}` : '');
}
