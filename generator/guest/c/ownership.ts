// The functions with which an author makes and frees values.
import { layoutOf } from '../../../spec/layout.js';
import type { Type } from '../../../spec/model.js';
import { shapeOf } from '../shared/shapes.js';
import { block, comment, definition, prototype } from './format.js';
import type { Names } from './names.js';
import { entryOf, fieldsOf, onPayload } from './structs.js';

/** A function that the header declares and the glue defines. */
export interface Helper {
  readonly declared: readonly string[];
  readonly defined: string;
}

export const ownsMemory = (type: Type): boolean => layoutOf(type).hasPointers;

export const freeing = (type: Type, pointer: string, names: Names): string =>
  `${names.helper('free', type)}(${pointer});`;

function freeBody(type: Type, names: Names): string[] {
  if (type.kind === 'alias') return [freeing(type.target, 'value', names)];
  const free = (part: { type: Type }, path: string): string[] =>
    ownsMemory(part.type) ? [freeing(part.type, `&${path}`, names)] : [];
  const shape = shapeOf(type);
  switch (shape.form) {
    case 'scalar':
      return [];
    case 'handle':
      throw new Error('PENDING: handles');
    case 'product':
      return fieldsOf(shape).flatMap((field) => free(field, `value->${field.name}`));
    case 'sum':
      return onPayload(shape, 'value->', names, free);
    case 'sequence': {
      const each =
        shape.type.kind === 'map'
          ? entryOf(shape.type).flatMap((part) => free(part, `value->ptr[index].${part.name}`))
          : free(shape.item, 'value->ptr[index]');
      return [
        ...(each.length > 0 ? block('for (size_t index = 0; index < value->len; index++)', each) : []),
        'gims_release(value->ptr);',
        'value->ptr = NULL;',
        'value->len = 0;',
      ];
    }
    case 'cstring':
      return ['free(*value);', '*value = NULL;'];
  }
}

export function helpersOf(type: Type, names: Names): Helper[] {
  if (!ownsMemory(type)) return [];
  const name = names.type(type);
  const helper = (
    role: 'new' | 'copy' | 'view' | 'free',
    param: string,
    body: string[],
    doc?: string,
  ): Helper => {
    const head = prototype(role === 'free' ? 'void' : name, names.helper(role, type), [param]);
    return { declared: [...comment(doc), `${head};`], defined: definition(head, body) };
  };
  const copy = (body: string[]): Helper =>
    helper('copy', 'const char *text', body, 'A copy of `text`, which you own.');
  const makers = (): Helper[] => {
    const shape = shapeOf(type);
    switch (shape.form) {
      case 'handle':
        throw new Error('PENDING: handles');
      case 'sequence': {
        const body = [`${name} value = {gims_allocate(len, sizeof *value.ptr), len};`, 'return value;'];
        const allocate = helper('new', 'size_t len', body);
        // An alias of `string` shares its functions.
        if (type.kind !== 'string') return [allocate];
        const copied = [
          `${name} value = ${names.helper('new', type)}(strlen(text));`,
          ...block('if (value.len > 0)', ['memcpy(value.ptr, text, value.len);']),
          'return value;',
        ];
        const view = [`${name} value = {(char *)text, strlen(text)};`, 'return value;'];
        const warning = '`text` itself, to lend to an import. Never free or return it.';
        return [allocate, copy(copied), helper('view', 'const char *text', view, warning)];
      }
      case 'cstring':
        if (type.kind === 'alias') return [];
        return [
          copy(['size_t size = strlen(text) + 1;', 'return memcpy(gims_allocate(size, 1), text, size);']),
        ];
      case 'scalar':
      case 'product':
      case 'sum':
        return [];
    }
  };
  return [...makers(), helper('free', `${name} *value`, freeBody(type, names))];
}
