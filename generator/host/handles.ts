// How generated code names a resource, and moves a handle to it.
import { StructureKind, VariableDeclarationKind } from 'ts-morph';
import { layoutOf } from '../../spec/layout.js';
import type { HandleType, Resource, Type } from '../../spec/model.js';
import { handlesIn, membersOfResource } from '../../spec/resources.js';
import { wasiInterfaceOf } from '../../spec/wasi.js';
import { quote } from '../text.js';
import { array, call, object } from './code.js';
import type { Calling, Helpers, Parameter } from './helpers.js';
import { className, keyOf, memberKey } from './names.js';

const TRANSFER: Parameter = ['transfer', 'abi.Transfer'];

/** The parameter that a helper for `type` needs, if that holds handles. */
export function transferFor(type: Type): Parameter[] {
  return layoutOf(type).hasHandles ? [TRANSFER] : [];
}

/** Whether any of `types` holds a handle of this kind, to a resource of `implementer`'s if that is given. */
export function holds(
  types: readonly Type[],
  kind: HandleType['kind'],
  implementer?: Resource['implementer'],
): boolean {
  return types
    .flatMap(handlesIn)
    .some(
      (handle) =>
        handle.kind === kind && handle.resource.implementer === (implementer ?? handle.resource.implementer),
    );
}

/** Opens a function whose values hold handles. `toGuest` are the types of what the host gives in it. */
export function beginTransfer(
  toGuest: readonly Type[],
  fromGuest: readonly Type[],
  calling: Calling,
): string[] {
  if (![...toGuest, ...fromGuest].some((type) => layoutOf(type).hasHandles)) return [];
  const Transfer = calling === 'worker' ? 'WorkerTransfer' : 'Transfer';
  return [`const transfer = new abi.${Transfer}(handles, ${holds(toGuest, 'own')});`];
}

/** The constant that stands for `resource` at run time. */
export function resourceConstant(helpers: Helpers, resource: Resource): string {
  return helpers.need('resource', { kind: 'own', resource }, (name) => {
    const methods = membersOfResource(helpers.contract, resource).filter(
      ({ member }) => member.role === 'method',
    );
    const ofHost =
      resource.implementer === 'host'
        ? [
            `methods: ${array(methods.map(memberKey).map(quote))}`,
            ...(helpers.isAsync ? [`module: ${quote(keyOf(resource.module))}`] : []),
          ]
        : [];
    const inWasi = resource.implementer === 'host' && wasiInterfaceOf(resource.module);
    const ofWasi = inWasi ? [`standardName: ${quote(`${inWasi}#${resource.link}`)}`] : [];
    return {
      kind: StructureKind.VariableStatement,
      declarationKind: VariableDeclarationKind.Const,
      declarations: [
        {
          name,
          type: 'abi.Resource',
          initializer: object([`name: ${quote(className(resource))}`, ...ofWasi, ...ofHost]),
        },
      ],
    };
  });
}

/** An expression that checks `value`, or moves it across. */
export function moveHandle(
  helpers: Helpers,
  verb: 'check' | 'lower' | 'lift' | 'send' | 'receive',
  type: HandleType,
  value: string,
): string {
  const method = `transfer.${verb}${type.kind === 'own' ? 'Own' : 'Borrow'}`;
  const typeArgument =
    verb === 'lift' || verb === 'receive' ? `<${helpers.types.spell(type, 'output')}>` : '';
  return call(method + typeArgument, [resourceConstant(helpers, type.resource), value]);
}
