// The model's type for one of WIT's, once its parts are resolved.
import type { NamedType, Type } from '../model.js';
import type { Definition, TypeSyntax } from './syntax.js';

/** Stands in for a type that has been reported, so that reading can go on to the next problem. */
export const REPORTED: Type = { kind: 'u8' };

/** `name<args>`, if the model has such a type. */
export function appliedType(name: string, args: readonly (Type | undefined)[]): Type | undefined {
  const [first = REPORTED, second = REPORTED] = args;
  switch (name) {
    case 'list':
      return { kind: 'list', element: first };
    case 'option':
      return { kind: 'option', value: first };
    case 'map':
      return { kind: 'map', key: first, value: second };
    case 'tuple':
      return { kind: 'tuple', items: args.filter((arg) => arg !== undefined) };
    case 'result':
      return { kind: 'result', ok: args[0], err: args[1] };
    default:
      return undefined;
  }
}

/** Under the name that it has in its interface. */
export function typeWithMembers(
  definition: Extract<Definition, { members: unknown }>,
  resolve: (syntax: TypeSyntax) => Type,
): NamedType {
  const { name } = definition;
  switch (definition.form) {
    case 'record':
      return {
        name,
        kind: 'record',
        fields: definition.members.map((each) => ({ ...each, type: resolve(each.type) })),
      };
    case 'variant':
      return {
        name,
        kind: 'variant',
        cases: definition.members.map((each) => ({ ...each, type: each.type && resolve(each.type) })),
      };
    case 'enum':
      return { name, kind: 'enum', cases: definition.members };
    case 'flags':
      return { name, kind: 'flags', flags: definition.members };
  }
}
