import type { Case, NamedType } from './model.js';

/** A named type's fields, cases or flags, in wire order. An alias has none. */
export function membersOf(type: NamedType): readonly Case[] {
  switch (type.kind) {
    case 'alias':
      return [];
    case 'record':
      return type.fields;
    case 'flags':
      return type.flags;
    case 'enum':
    case 'variant':
      return type.cases;
  }
}

export const MEMBER_NOUNS = { record: 'field', enum: 'case', variant: 'case', flags: 'flag' } as const;
