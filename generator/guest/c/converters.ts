// Values in memory need no conversion. Flat ones pass through an array of 64-bit slots.
import type { Type } from '../../../spec/model.js';
import { resolve } from '../../../spec/types.js';
import type { Converters, ValueSyntax } from '../shared/converters.js';
import { SLOT_SIZE, type Located } from '../shared/locations.js';
import { stemOf } from '../shared/type-names.js';
import { declarator, prototype } from './format.js';
import type { Names } from './names.js';
import { isPointer, itemTypeOf, memberName, onPayload, tagOf } from './structs.js';

const slot = ({ at }: Located): string => `${at.base}[${at.offset / SLOT_SIZE}]`;

export function cSyntax(walk: Converters, names: Names): ValueSyntax {
  function cast(value: string, from: Type, to: Type): string {
    const spelled = names.type(resolve(to));
    return names.type(from) === spelled ? value : `(${spelled})${value}`;
  }

  function get(value: Located): string {
    const { medium, base, param } = value.at;
    // An export is given a pointer to its parameters, while an import declares them itself.
    if (medium === 'memory') return param ? `${base}->${param}` : base;
    const { kind } = resolve(value.type);
    if (kind !== 'f32' && kind !== 'f64') return cast(slot(value), { kind: 'u64' }, value.type);
    return `(${walk.use('gims_bits')}){.of_${kind} = ${kind === 'f32' ? '(uint32_t)' : ''}${slot(value)}}.${kind}`;
  }

  function put(target: Located, value: string): string {
    const { medium, base, param } = target.at;
    if (medium === 'memory') return `${param ? `${base}.${param}` : base} = ${value};`;
    const { kind } = target.type;
    if (kind === 'f32' || kind === 'f64')
      return `${slot(target)} = (${walk.use('gims_bits')}){.${kind} = ${value}}.of_${kind};`;
    return `${slot(target)} = ${kind === 'i64' ? '(uint64_t)' : ''}${value};`;
  }

  function built(type: Type, assignments: readonly string[]): string[] {
    return [`${names.type(type)} value = {0};`, ...assignments, 'return value;'];
  }

  return {
    end: ';',
    isPlain: () => true,
    pointerTo: ({ at }) => (at.offset ? `${at.base} + ${at.offset / SLOT_SIZE}` : at.base),
    get,
    put,
    cast,
    // loans.ts notes the loans.
    liftHandle: (type, core) =>
      `(${names.type(type)})${isPointer(type) ? `(uintptr_t)${core}` : `{${core}}`}`,
    lowerHandle: (type, value) => (isPointer(type) ? `(uintptr_t)${value}` : `${value}.handle`),
    newName: (verb, type) => names.claim(`${verb}_${stemOf(type)}`),
    readerHead: ({ name, type }) => prototype(`static ${names.type(type)}`, name, ['const uint64_t *at']),
    writerHead: ({ name, type }) =>
      prototype('static void', name, ['uint64_t *at', declarator(names.lentType(type), 'value')]),
    member: (shape, member) => `value.${memberName(shape, member)}`,
    readProduct(shape, read) {
      const assignments = shape.members.map(
        (each) => `value.${memberName(shape, each)} = ${read[each.index]};`,
      );
      return built(shape.type, assignments);
    },
    readSum: (shape, read) =>
      built(shape.type, [
        `value.${tagOf(shape).name} = ${walk.read(tagOf(shape))};`,
        ...onPayload(shape, 'value.', names, ({ index }, path) => [`${path} = ${read[index]};`]),
      ]),
    writeSum: (shape) => [
      walk.write(tagOf(shape), `value.${tagOf(shape).name}`),
      ...onPayload(shape, 'value.', names, (payload, path) => [walk.write(payload, path)]),
    ],
    readSequence: (shape) =>
      built(shape.type, [
        `value.ptr = (${itemTypeOf(shape, names)} *)(uintptr_t)${slot(shape.address)};`,
        `value.len = (size_t)${slot(shape.count)};`,
      ]),
    writeSequence: ({ address, count }) => [
      `${slot(address)} = (uintptr_t)value.ptr;`,
      `${slot(count)} = value.len;`,
    ],
    readCString: ({ address }) => `return (char *)(uintptr_t)${slot(address)};`,
    writeCString: ({ address }) => `${slot(address)} = (uintptr_t)value;`,
  };
}
