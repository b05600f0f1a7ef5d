// The contract's types as bindings carry them, to be compared with a component's.
// runtimes/components/contract-types.ts reads this text. Stored bindings hold it, so it can only gain forms.
import type { Contract, FunctionEntry, Named, NamedType, Type } from '../../spec/model.js';
import { kebabCase } from '../../spec/names.js';
import { childrenOf, isNamed, isScalar } from '../../spec/types.js';
import { typeName } from './names.js';

/** Such as `(list<Point>, u32) -> Point`. */
export function signatureText({ params, result }: FunctionEntry): string {
  return `(${params.map(({ type }) => typeText(type)).join(', ')})${result ? ` -> ${typeText(result)}` : ''}`;
}

/** Such as `{ Point: 'record { x: i32, y: i32 }' }`. */
export function definitionTexts({ types }: Contract): Record<string, string> {
  return Object.fromEntries(types.map((type) => [typeName(type), definitionText(type)]));
}

function typeText(type: Type | undefined): string {
  if (!type) return '_';
  if (isNamed(type)) return typeName(type);
  if (isScalar(type)) return type.kind;
  switch (type.kind) {
    case 'string':
    case 'cstring':
      return type.kind;
    case 'list':
    case 'tuple':
    case 'option':
      return `${type.kind}<${childrenOf(type).map(typeText).join(', ')}>`;
    case 'map':
      return `list<tuple<${typeText(type.key)}, ${typeText(type.value)}>>`;
    case 'result':
      return `result<${typeText(type.ok)}, ${typeText(type.err)}>`;
    case 'own':
    case 'borrow':
      return `${type.kind}<${typeName(type.resource)}>`;
  }
}

function definitionText(type: NamedType): string {
  const labelled = (members: readonly (Named & { type?: Type | undefined })[]): string => {
    const texts = members.map((each) => kebabCase(each.name) + (each.type ? `: ${typeText(each.type)}` : ''));
    return `${type.kind} { ${texts.join(', ')} }`;
  };
  switch (type.kind) {
    case 'alias':
      return typeText(type.target);
    case 'record':
      return labelled(type.fields);
    case 'enum':
    case 'variant':
      return labelled(type.cases);
    case 'flags':
      return labelled(type.flags);
  }
}
