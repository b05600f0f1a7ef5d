// Values are copied out of scratch memory and into it, but the host reads text and plain slices where they lie.
import { layoutOf } from '../../../spec/layout.js';
import type { Type } from '../../../spec/model.js';
import { pascalCase } from '../../../spec/names.js';
import { childrenOf, perType, resolve } from '../../../spec/types.js';
import { blocksIndentedBy } from '../shared/blocks.js';
import type { Converters, ValueSyntax } from '../shared/converters.js';
import type { Located } from '../shared/locations.js';
import { handleSyntax } from '../shared/managed/resources.js';
import { casesWithPayloads, isScalarForm, membersAt, type Sequence, type Sum } from '../shared/shapes.js';
import { stemOf } from '../shared/type-names.js';
import { fieldName, type Names } from './names.js';

const { block, indented } = blocksIndentedBy('\t');

const pointerTo = ({ at: { base, offset } }: Located): string =>
  offset ? `unsafe.Add(${base}, ${offset})` : base;

/** Whether Go lays the type out as the Canonical ABI does. */
const isPlain: (type: Type) => boolean = perType((type) => {
  switch (layoutOf(type).form) {
    case 'scalar':
      return true;
    case 'product':
      return childrenOf(type).every(isPlain);
    case 'sum':
    case 'sequence':
    case 'cstring':
    case 'handle':
      return false;
  }
});

/** The fields of the glue's `Option` and `Result`: the tag, and each case's payload. */
const FIELDS = {
  option: { tag: 'value.IsSome', payloads: ['', 'value.Value'] },
  result: { tag: 'value.IsErr', payloads: ['value.Value', 'value.Err'] },
};

const eachSide = (
  shape: Sum,
  tag: string,
  statement: (side: { index: number; payload: Located }) => string,
): string[] =>
  casesWithPayloads(shape).flatMap((side) => block(`if ${side.index ? tag : `!${tag}`}`, [statement(side)]));

/** `plainSizes` gains the size on the wire of each struct that is copied whole. */
export function goSyntax(walk: Converters, names: Names, plainSizes: Map<string, number>): ValueSyntax {
  function copiedWhole(type: Type): string {
    if (!isScalarForm(type)) plainSizes.set(names.resolved(type), layoutOf(type).size);
    return names.resolved(type);
  }

  function readSum(shape: Sum, read: readonly (string | undefined)[]): string[] {
    switch (shape.type.kind) {
      case 'option':
      case 'result': {
        const { tag, payloads } = FIELDS[shape.type.kind];
        const sides = eachSide(shape, tag, ({ index }) => `${payloads[index]} = ${read[index]}`);
        return [`${tag} = ${walk.read(shape.tag)} != 0`, ...sides, 'return value'];
      }
      case 'variant': {
        const arms = shape.cases.map(
          ({ label, index }) => `case ${index}:\n\tvalue = ${names.of(label)}{${read[index] ?? ''}}`,
        );
        return [`switch ${walk.read(shape.tag)} {`, ...arms, '}', 'return value'];
      }
    }
  }

  function writeSum(shape: Sum): string[] {
    switch (shape.type.kind) {
      case 'option':
      case 'result': {
        const { tag, payloads } = FIELDS[shape.type.kind];
        const sides = eachSide(shape, tag, ({ index, payload }) =>
          walk.write(payload, payloads[index] ?? ''),
        );
        return [walk.write({ ...shape.tag, type: { kind: 'bool' } }, tag), ...sides];
      }
      case 'variant':
        return [
          `switch ${casesWithPayloads(shape).length > 0 ? 'value := ' : ''}value.(type) {`,
          ...shape.cases.flatMap(({ label, index, payload }) => [
            `case ${names.of(label)}:`,
            ...indented([
              walk.writeTag(shape, index),
              ...(payload ? [walk.write(payload, 'value.Value')] : []),
            ]),
          ]),
          'default:',
          `\tpanic("gims: a ${names.of(shape.type)} must be one of its cases, and not nil or a pointer")`,
          '}',
        ];
    }
  }

  function readSequence({ type, address, count, item, itemSize }: Sequence): string[] {
    const extent = `${walk.read(address)}, ${walk.read(count)}`;
    const holdsStrings = type.kind === 'list' && resolve(item.type).kind === 'string';
    const itemByItem = ([key, held]: readonly string[]): string[] => [
      `start, count := ${extent}`,
      `value = ${holdsStrings ? `${walk.use('makeStrings')}(count)` : `make(${names.type(type)}, count)`}`,
      'for index := range uintptr(count) {',
      `\titem := unsafe.Add(pointerTo(start), index*${itemSize})`,
      `\tvalue[${key}] = ${held}`,
      '}',
      'return value',
    ];
    switch (type.kind) {
      case 'string':
        return [`return ${walk.use('copyString')}(${extent})`];
      case 'list':
        if (!isPlain(item.type)) return itemByItem(['index', walk.read(item)]);
        return [`return ${walk.use('clone')}(view[${copiedWhole(item.type)}](${extent}))`];
      case 'map':
        return itemByItem(membersAt(item).map((member) => walk.read(member)));
    }
  }

  function writeSequence({ type, address, count, item, itemSize, itemAlign }: Sequence): string[] {
    const point = (at: string): string[] => [
      walk.write(address, at),
      walk.write(count, 'uint32(len(value))'),
    ];
    const itemByItem = (loop: string, ...writes: string[]): string[] => [
      `start := allocate(uintptr(len(value))*${itemSize}, ${itemAlign})`,
      ...point('addressOf(start)'),
      ...block(loop, [`item := unsafe.Add(start, index*${itemSize})`, ...writes]),
    ];
    switch (type.kind) {
      case 'string':
        return point(`${walk.use('lendString')}(value)`);
      case 'list':
        if (!isPlain(item.type))
          return itemByItem('for index := range value', walk.write(item, 'value[index]'));
        copiedWhole(item.type);
        return point(`${walk.use('lend')}(value)`);
      case 'map': {
        const keys = walk.use(resolve(type.key).kind === 'bool' ? 'boolKeys' : 'sortedKeys');
        const writes = membersAt(item).map((each) => walk.write(each, each.index ? 'value[key]' : 'key'));
        return itemByItem(`for index, key := range ${keys}(value)`, ...writes);
      }
    }
  }

  return {
    end: '',
    helperNeeds: {
      lend: ['lendBytes'],
      lendString: ['lendBytes'],
      lendBytes: ['slices'],
      sortedKeys: ['slices'],
      boolKeys: ['slices'],
    },
    isPlain,
    pointerTo,
    get: (value) =>
      resolve(value.type).kind === 'bool'
        ? `*(*uint8)(${pointerTo(value)}) != 0`
        : `*(*${copiedWhole(value.type)})(${pointerTo(value)})`,
    put: (target, value) => `*(*${copiedWhole(target.type)})(${pointerTo(target)}) = ${value}`,
    cast: (value, from, to) =>
      to.kind === 'bool'
        ? `${value} != 0`
        : `${from.kind === 'bool' ? walk.use('bit') : names.type(to)}(${value})`,
    ...handleSyntax((resource) => names.carrierOf(resource)),
    newName: (verb, type) => names.internal.claim(verb + pascalCase(stemOf(type))),
    readerHead: ({ name, type }) => `${name}(at unsafe.Pointer) (value ${names.type(type)})`,
    writerHead: ({ name, type }) => `${name}(at unsafe.Pointer, value ${names.type(type)})`,
    member: (_, { label }) => `value.${fieldName(label)}`,
    readProduct: ({ members }, read) => [
      ...members.map(({ label, index }) => `value.${fieldName(label)} = ${read[index]}`),
      'return value',
    ],
    readSum,
    writeSum,
    readSequence,
    writeSequence,
    readCString: ({ address }) => `return ${walk.use('readCString')}(${walk.read(address)})`,
    writeCString: ({ address }) => walk.write(address, `${walk.use('writeCString')}(value)`),
  };
}
