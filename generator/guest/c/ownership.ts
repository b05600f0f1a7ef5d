// The functions with which an author makes and frees values, and drops the handles in them.
import { layoutOf } from '../../../spec/layout.js';
import type { Type } from '../../../spec/model.js';
import { isScalar } from '../../../spec/types.js';
import { holdsOwned } from '../shared/resources.js';
import { shapeOf } from '../shared/shapes.js';
import { block, comment, definition, prototype } from './format.js';
import type { Names } from './names.js';
import { onParts } from './structs.js';

/** A function that the header declares and the glue defines. */
export interface Helper {
  readonly declared: readonly string[];
  readonly defined: string;
}

export const ownsMemory = (type: Type): boolean => layoutOf(type).hasPointers;

/** The call that frees the memory, or drops the owned handles, of the value at `path`, if it can hold any. */
export function release(role: 'free' | 'drop', type: Type, path: string, names: Names): string[] {
  const pointer = path.startsWith('*') ? path.slice(1) : `&${path}`;
  return { free: ownsMemory, drop: holdsOwned }[role](type)
    ? [`${names.helper(role, type)}(${pointer});`]
    : [];
}

/** What frees a value's own block, once its parts have been freed. */
const FREE_BLOCK = {
  sequence: ['gims_release(value->ptr);', 'value->ptr = NULL;', 'value->len = 0;'],
  cstring: ['free(*value);', '*value = NULL;'],
  scalar: [],
  product: [],
  sum: [],
  handle: [],
};

export function helpersOf(type: Type, names: Names): Helper[] {
  if (isScalar(type)) return [];
  const name = names.type(type);
  const helper = (
    role: 'new' | 'copy' | 'view' | 'free' | 'drop',
    param: string,
    body: string[],
    doc?: string,
  ): Helper => {
    const head = prototype(role === 'free' || role === 'drop' ? 'void' : name, names.helper(role, type), [
      param,
    ]);
    return { declared: [...comment(doc), `${head};`], defined: definition(head, body) };
  };
  const copy = (body: string[]): Helper =>
    helper('copy', 'const char *text', body, 'A copy of `text`, which you own.');
  const makers = (): Helper[] => {
    const shape = shapeOf(type);
    switch (shape.form) {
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
      case 'handle':
        return [];
    }
  };
  const releaser = (role: 'free' | 'drop', last: readonly string[]): Helper =>
    helper(role, `${name} *value`, [
      ...onParts(type, names, (part, path) => release(role, part, path, names)),
      ...last,
    ]);
  const ownBlock = type.kind === 'alias' ? [] : FREE_BLOCK[layoutOf(type).form];
  return [
    ...(ownsMemory(type) ? [...makers(), releaser('free', ownBlock)] : []),
    // A handle's own `_drop` is in the templates.
    ...(holdsOwned(type) && type.kind !== 'own' ? [releaser('drop', [])] : []),
  ];
}
