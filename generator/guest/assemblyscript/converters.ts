// Values are copied between objects and scratch memory, but a typed array is read by the host where it lies.
import { layoutOf } from '../../../spec/layout.js';
import type { Type } from '../../../spec/model.js';
import { isNumber, resolve } from '../../../spec/types.js';
import { blocksIndentedBy } from '../shared/blocks.js';
import type { Converters, ValueSyntax } from '../shared/converters.js';
import { unsignedOf, type Located } from '../shared/locations.js';
import { handleSyntax } from '../shared/managed/resources.js';
import { isNumberKind } from '../shared/numbers.js';
import { casesWithPayloads, membersAt } from '../shared/shapes.js';
import type { Product, Scalar, Sequence, Sum } from '../shared/shapes.js';
import { stemOf } from '../shared/type-names.js';
import { UniqueNames } from '../shared/unique-names.js';
import { fieldName, needsSome, typedArrayOf, type Names } from './names.js';

const { block } = blocksIndentedBy('  ');

const pointerTo = ({ at: { base, offset } }: Located): string => (offset ? `${base} + ${offset}` : base);

/** The number type that a scalar is in memory. */
function storedAs(scalar: Type): Type {
  const type = resolve(scalar);
  return isNumber(type) ? type : unsignedOf(layoutOf(type).size);
}

const forEachItem = ({ itemSize }: Sequence, body: readonly string[]): string[] =>
  block(`for (let index = 0; index < count; index++, item += ${itemSize})`, body);

function cast(value: string, { kind }: Scalar['type']): string {
  if (isNumberKind(kind)) return `${kind}(${value})`;
  return { bool: `${value} != 0`, char: `i32(${value})`, enum: `i32(${value})`, flags: `i32(${value})` }[
    kind
  ];
}

/** The helpers are those that the glue imports from its `scratch.ts`. */
export function assemblyScriptSyntax(walk: Converters, names: Names): ValueSyntax {
  const functions = new UniqueNames();

  function readProduct({ type, members }: Product, read: readonly string[]): string[] {
    switch (type.kind) {
      case 'tuple':
        return [`return new ${names.type(type)}(${read.join(', ')});`];
      case 'record':
        return [
          `const value = ${walk.use('blank')}<${names.type(type)}>();`,
          ...members.map(({ label, index }) => `value.${fieldName(label)} = ${read[index]};`),
          'return value;',
        ];
    }
  }

  function readSum({ type, tag, cases }: Sum, read: readonly (string | undefined)[]): string[] {
    switch (type.kind) {
      case 'option': {
        const some = needsSome(type.value) ? `new Some<${names.type(type.value)}>(${read[1]})` : read[1];
        return [`if (${walk.read(tag)} == 0) return null;`, `return ${some};`];
      }
      case 'result': {
        const sides = `${names.type(type.ok)}, ${names.type(type.err)}`;
        return [
          `if (${walk.read(tag)} == 0) return Result.ok<${sides}>(${read[0] ?? 'UNIT'});`,
          `return Result.err<${sides}>(${read[1] ?? 'UNIT'});`,
        ];
      }
      case 'variant': {
        const arms = cases.map(
          ({ label, index }) =>
            `case ${index}: return ${names.of(type)}.${names.of(label)}(${read[index] ?? ''});`,
        );
        return [...block(`switch (${walk.read(tag)})`, arms), 'return unreachable();'];
      }
    }
  }

  function writeSum(shape: Sum): string[] {
    const tag = (value: string): string => walk.write(shape.tag, `${shape.tag.type.kind}(${value})`);
    const side = (index: number, test: string, value: string): string[] => {
      const payload = shape.cases[index]?.payload;
      return payload ? [`if (${test}) ${walk.write(payload, value)}`] : [];
    };
    switch (shape.type.kind) {
      case 'option': {
        const some = needsSome(shape.type.value) ? 'value.value' : 'value';
        return [tag('value !== null'), ...side(1, 'value !== null', some)];
      }
      case 'result':
        return [
          tag('!value.isOk'),
          ...side(0, 'value.isOk', 'value.value'),
          ...side(1, '!value.isOk', 'value.error'),
        ];
      case 'variant': {
        const arms = casesWithPayloads(shape).map(
          ({ label, index, payload }) =>
            `case ${index}: ${walk.write(payload, `value.${names.of(label)}`)} break;`,
        );
        return [tag('value.tag'), ...(arms.length > 0 ? block('switch (value.tag)', arms) : [])];
      }
    }
  }

  function readSequence(shape: Sequence): string[] {
    const { type, item } = shape;
    const [start, count] = [walk.read(shape.address), walk.read({ ...shape.count, type: { kind: 'i32' } })];
    const itemByItem = (length: string, add: string): string[] => [
      `const count = ${count};`,
      `const value = new ${names.type(type)}(${length});`,
      `let item = usize(${start});`,
      ...forEachItem(shape, [add]),
      'return value;',
    ];
    switch (type.kind) {
      case 'string':
        return [`return String.UTF8.decodeUnsafe(${start}, ${count});`];
      case 'list':
        if (!typedArrayOf(item.type))
          return itemByItem(
            'count',
            `${walk.use('setItem')}<${names.type(item.type)}>(value, index, ${walk.read(item)});`,
          );
        return [
          `const value = new ${names.type(type)}(${count});`,
          `memory.copy(value.dataStart, ${start}, value.byteLength);`,
          'return value;',
        ];
      case 'map': {
        const entry = membersAt(item).map((member) => walk.read(member));
        return itemByItem('', `value.set(${entry.join(', ')});`);
      }
    }
  }

  function writeSequence(shape: Sequence): string[] {
    const { type, address, count, item } = shape;
    const point = (start: string, length: string): string[] => [
      walk.write(address, `u32(${start})`),
      walk.write(count, length),
    ];
    const itemByItem = (length: string, writes: readonly string[]): string[] => [
      `const count = ${length};`,
      `let item = ${walk.use('allocateList')}(count, ${shape.itemSize}, ${shape.itemAlign});`,
      ...point('item', 'count'),
      ...forEachItem(shape, writes),
    ];
    switch (type.kind) {
      case 'string':
        return [`${walk.use('writeString')}(${pointerTo(address)}, ${pointerTo(count)}, value);`];
      case 'list':
        // The shim holds the whole value, and nothing collects between its return and the host's reading.
        if (typedArrayOf(item.type)) return point(`${walk.use('lend')}(value)`, 'value.length');
        return itemByItem('value.length', [
          walk.write(item, `${walk.use('itemOf')}<${names.type(item.type)}>(value, index)`),
        ]);
      case 'map': {
        const writes = membersAt(item).map((each) =>
          walk.write(each, `${each.index ? 'values' : 'keys'}[index]`),
        );
        return [
          'const keys = value.keys();',
          'const values = value.values();',
          ...itemByItem('value.size', writes),
        ];
      }
    }
  }

  return {
    end: ';',
    isPlain: () => false,
    pointerTo,
    get: ({ type, at }) =>
      walk.convert(`load<${storedAs(type).kind}>(${at.base}, ${at.offset})`, storedAs(type), type),
    put: ({ type, at }, value) =>
      `store<${storedAs(type).kind}>(${at.base}, ${walk.convert(value, type, storedAs(type))}, ${at.offset});`,
    cast: (value, _, to) => cast(value, to),
    ...handleSyntax((resource) => `$handles.of${names.of(resource)}`),
    newName: (verb, type) => functions.claim(`${verb}_${stemOf(type)}`),
    readerHead: ({ name, type }) => `${name}(at: usize): ${names.type(type)}`,
    writerHead: ({ name, type }) => `${name}(at: usize, value: ${names.type(type)}): void`,
    member: (_, { label }) => `value.${fieldName(label)}`,
    readProduct,
    readSum,
    writeSum,
    readSequence,
    writeSequence,
    readCString: ({ address }) => `return ${walk.use('readCString')}(${walk.read(address)});`,
    writeCString: ({ address }) => walk.write(address, `${walk.use('writeCString')}(value)`),
  };
}
