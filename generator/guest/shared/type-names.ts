import type { Type } from '../../../spec/model.js';
import { snakeCase } from '../../../spec/names.js';
import { childrenOf, isHandle, isNamed } from '../../../spec/types.js';

const LONGEST_STEM = 48;

/** The start of a name in snake case. */
export const shortened = (name: string, length: number): string => name.slice(0, length).replace(/_$/, '');

/** A type in snake case, such as `list_user` or `result_void_string`. Two types may share one. */
export function stemOf(type: Type): string {
  if (isNamed(type)) return snakeCase(type.name);
  if (isHandle(type)) return (type.kind === 'borrow' ? 'borrow_' : '') + snakeCase(type.resource.name);
  const parts = type.kind === 'result' ? [type.ok, type.err] : childrenOf(type);
  return shortened(
    [type.kind, ...parts.map((part) => (part ? stemOf(part) : 'void'))].join('_'),
    LONGEST_STEM,
  );
}
