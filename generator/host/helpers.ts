import { StructureKind, type FunctionDeclarationStructure, type StatementStructures } from 'ts-morph';
import { hostShapeOf } from '../../spec/host-shape.js';
import { layoutOf } from '../../spec/layout.js';
import type { Contract, Direction, FunctionEntry, Type } from '../../spec/model.js';
import { pascalCase } from '../../spec/names.js';
import { signatureOf } from '../../spec/signature.js';
import {
  childrenOf,
  formatType,
  isHandle,
  isNamed,
  perType,
  resolve,
  typesOf,
  type ResolvedType,
} from '../../spec/types.js';
import { call } from './code.js';
import { Scope } from './names.js';
import type { TypeSpeller } from './types.js';

export type Verb = 'check' | 'lower' | 'write' | 'lift' | 'read' | 'send' | 'receive' | 'cases' | 'resource';

/** How generated functions reach the guest: by a plain call, by one that can be suspended, or by a message. */
export type Calling = 'direct' | 'suspending' | 'worker';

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
  calling: Calling,
): string[] {
  const hasHandles = usesHandles || functions.flatMap(typesOf).some((type) => layoutOf(type).hasHandles);
  // For a worker, only the check of what the host gives looks at memory.
  const usesMemory = (entry: FunctionEntry): boolean =>
    calling === 'worker'
      ? typesFromHost(entry, direction).some(holdsTypedArray)
      : signatureOf(entry, direction).needs !== undefined;
  const takesTurns = calling !== 'direct' && direction === 'export' && functions.length > 0;
  return [
    ...(takesTurns ? ['const turns = abi.turnsOf(guest);'] : []),
    ...(functions.some(usesMemory) ? ['const memory = abi.memoryOf(guest);'] : []),
    ...(hasHandles ? ['const handles = abi.handlesOf(guest);'] : []),
  ];
}

function typesFromHost({ params, result }: FunctionEntry, direction: Direction): Type[] {
  if (direction === 'export') return params.map(({ type }) => type);
  return result ? [result] : [];
}

/** A typed array may view the guest's own memory, which its check has to see. */
export const holdsTypedArray: (type: Type) => boolean = perType(
  (type) => hostShapeOf(type).is === 'typed array' || childrenOf(type).some(holdsTypedArray),
);

/** A call of a helper, which first takes the variables that are named as its `context` is. */
export function callHelper(helper: string, context: readonly Parameter[], args: readonly string[]): string {
  return call(helper, [...context.map(([name]) => name), ...args]);
}

/** The per-type functions of one file. Each is written once, and only if something calls it. */
export class Helpers {
  readonly contract: Contract;
  readonly types: TypeSpeller;
  readonly guestHasResources: boolean;
  readonly isAsync: boolean;
  readonly #scope = new Scope();
  readonly #labels = new Map<string, string>();
  readonly #builders = new Map<string, () => StatementStructures>();

  constructor(contract: Contract, types: TypeSpeller, isAsync: boolean) {
    this.isAsync = isAsync;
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
