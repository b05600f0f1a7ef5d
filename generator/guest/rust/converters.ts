// Reading takes ownership of what the host allocated; writing only lends, so text and plain lists cross where they
// lie. A value to write is a place, such as `value.name`, or `*item` behind a reference.
import { layoutOf } from '../../../spec/layout.js';
import type { HandleType, Type } from '../../../spec/model.js';
import { childrenOf, isNumber, perType, resolve } from '../../../spec/types.js';
import type { Converter, Converters, ValueSyntax } from '../shared/converters.js';
import { unsignedOf, type Located } from '../shared/locations.js';
import { isNumberKind } from '../shared/numbers.js';
import { isGuests } from '../shared/resources.js';
import type { Case, Product, Scalar, Sequence, Sum } from '../shared/shapes.js';
import { shortened, stemOf } from '../shared/type-names.js';
import type { UniqueNames } from '../shared/unique-names.js';
import { block, call, head, struct, tuple } from './format.js';
import { caseName, typeName, valueName } from './names.js';
import { isLentByParts, isLentByReference, isPlain, lent, owned, reference } from './types.js';

export const PATH = 'super::';

const LONGEST_STEM = 28;

const pointerTo = ({ at: { base, offset } }: Located): string => (offset ? `${base}.add(${offset})` : base);

const borrowed = (place: string): string => (place.startsWith('*') ? place.slice(1) : `&${place}`);

/** The place of a value that an import was lent, in the variable or member `name`. */
export const lentPlace = (name: string, type: Type): string => (isLentByReference(type) ? `*${name}` : name);

/** Whether writing the type lays out a list anew, in memory that lasts until the host has read it. */
export const needsScratch: (type: Type) => boolean = perType((type) => {
  const layout = layoutOf(type);
  return layout.form === 'sequence' ? !isPlain(layout.element) : childrenOf(type).some(needsScratch);
});

/** The pattern or the expression for a case. */
function caseOf({ type }: Sum, { label }: Case, payload: string | undefined): string {
  const withPayload = (name: string): string => (payload === undefined ? name : call(name, payload));
  switch (type.kind) {
    case 'option':
      return withPayload(caseName(label));
    case 'result':
      return call(caseName(label), payload ?? '()');
    case 'variant':
      return withPayload(`${PATH}${typeName(type)}::${caseName(label)}`);
  }
}

const HELPER_NEEDS = {
  convert_list: ['adopt', 'free'],
  Scratch: ['free'],
  free: ['resize'],
  cabi_realloc: ['resize'],
};

function readProduct({ type, members }: Product, read: readonly string[]): string[] {
  switch (type.kind) {
    case 'tuple':
      return [tuple(read)];
    case 'record': {
      const fields = members.map(({ label, index }) => `${valueName(label)}: ${read[index]}`);
      return [struct(PATH + typeName(type), fields)];
    }
  }
}

function lowerHandle({ kind, resource }: HandleType, place: string): string {
  if (kind === 'own') return `Handle::lower(${borrowed(place)})`;
  const object = place.replace(/^\*/, '');
  return isGuests(resource) ? `${PATH}${typeName(resource)}::lend(${object})` : `${object}.handle.get()`;
}

/** `functions` names the functions of `mod abi`. */
export function rustSyntax(walk: Converters, functions: UniqueNames): ValueSyntax {
  /** A number's type is spelled out, since a literal or a `match` would leave it open. */
  function access(helper: 'get' | 'put', { type }: Located): string {
    return walk.use(helper) + (isNumber(resolve(type)) ? `::<${resolve(type).kind}>` : '');
  }
  const getPointer = (from: Located): string => `${walk.use('get')}(${pointerTo(from)})`;
  const putPointer = (to: Located, value: string): string =>
    `${walk.use('put')}(${pointerTo(to)}, ${value});`;

  function cast(value: string, from: Scalar['type'], to: Scalar['type']): string {
    if (from.kind === 'flags') {
      const own = `${value.startsWith('*') ? borrowed(value) : value}.bits`;
      return walk.convert(own, unsignedOf(layoutOf(from).size), to);
    }
    if (isNumberKind(to.kind)) return `${value} as ${to.kind}`;
    const bits = unsignedOf(layoutOf(to).size);
    switch (to.kind) {
      case 'bool':
        return `${value} != 0`;
      case 'char':
        return `char::from_u32_unchecked(${value})`;
      case 'enum':
        return `std::mem::transmute::<${bits.kind}, ${owned(to, PATH)}>(${walk.convert(value, from, bits)})`;
      case 'flags':
        return `${owned(to, PATH)} { bits: ${walk.convert(value, from, bits)} }`;
    }
  }

  function liftHandle({ kind, resource }: HandleType, core: string, mustNote: boolean): string {
    const type = PATH + typeName(resource);
    if (mustNote) return `${walk.use('Borrowed')}::note::<${type}>(${core})`;
    if (kind === 'borrow' && isGuests(resource)) return `&*(${core} as *const ${type})`;
    // A loan that is not noted lives in a local, and is dropped with it.
    return `${kind === 'borrow' ? '&' : ''}<${type} as Handle>::lift(${core})`;
  }

  function writerHead({ name, type, isLent }: Converter): string {
    const value = `value: ${isLent ? `&${lent(type, PATH)}` : reference(type, PATH)}`;
    const scratch = needsScratch(type) ? [`scratch: &mut ${walk.use('Scratch')}`] : [];
    return `#[inline]\n${head(`unsafe fn ${name}`, ['at: *mut u8', value, ...scratch])}`;
  }

  function readSum(shape: Sum, read: readonly (string | undefined)[]): string[] {
    const arms = shape.cases.map((each) => `${each.index} => ${caseOf(shape, each, read[each.index])},`);
    return block(`match ${walk.read(shape.tag)}`, [...arms, '_ => std::process::abort(),']);
  }

  function writeSum(shape: Sum, isLent: boolean): string[] {
    const arms = shape.cases.flatMap((each) =>
      block(`${caseOf(shape, each, each.payload && 'payload')} =>`, [
        walk.writeTag(shape, each.index),
        ...(each.payload ? [walk.write(each.payload, '*payload', isLent)] : []),
      ]),
    );
    return block('match value', arms);
  }

  function readSequence({ type, address, count, item, itemSize, itemAlign }: Sequence): string[] {
    const extent = [address, count].map(getPointer);
    if (isPlain(item.type)) {
      const items = call(walk.use('adopt'), ...extent);
      return [{ string: `String::from_utf8_unchecked(${items})`, list: items, map: items }[type.kind]];
    }
    const convert = call(walk.use('convert_list'), ...extent, `${itemSize}`, `${itemAlign}`, 'read');
    return [`let read = |item| ${walk.read(item)};`, convert];
  }

  function writeSequence({ address, count, item, itemSize }: Sequence): string[] {
    const point = (start: string): string[] => [putPointer(address, start), putPointer(count, 'value.len()')];
    if (isPlain(item.type)) return point('value.as_ptr()');
    return [
      `let items = scratch.reserve(value.len(), ${itemSize});`,
      ...block('for (index, element) in value.iter().enumerate()', [
        `let item = items.add(${itemSize === 1 ? 'index' : `index * ${itemSize}`});`,
        walk.write(item, '*element'),
      ]),
      ...point('items'),
    ];
  }

  return {
    end: ';',
    helperNeeds: HELPER_NEEDS,
    isPlain,
    hasLentForm: isLentByParts,
    pointerTo,
    get: (value) => `${access('get', value)}(${pointerTo(value)})`,
    put: (target, value) => `${call(access('put', target), pointerTo(target), value)};`,
    cast,
    liftHandle,
    lowerHandle,
    newName: (verb, type) => functions.claim(`${verb}_${shortened(stemOf(type), LONGEST_STEM)}`),
    readerHead: ({ name, type }) =>
      `#[inline]\n${head(`unsafe fn ${name}`, ['at: *mut u8'], owned(type, PATH, "'static"))}`,
    writerHead,
    writerArgs: (type, value) => [borrowed(value), ...(needsScratch(type) ? ['scratch'] : [])],
    member({ type }, member, isLent) {
      const place = `value.${{ record: valueName(member.label), tuple: member.index }[type.kind]}`;
      return isLent ? lentPlace(place, member.type) : place;
    },
    readProduct,
    readSum,
    writeSum,
    readSequence,
    writeSequence,
    readCString: ({ address }) => `std::ffi::CString::from_raw(${getPointer(address)})`,
    writeCString: ({ address }) => putPointer(address, 'value.as_ptr()'),
  };
}
