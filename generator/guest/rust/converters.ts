// Reading takes ownership of what the host allocated; writing only lends, so text and plain lists cross where they
// lie. A value to write is a place, such as `value.name`, or `*item` behind a reference.
import { layoutOf } from '../../../spec/layout.js';
import type { Type } from '../../../spec/model.js';
import { childrenOf, isNumber, perType, resolve } from '../../../spec/types.js';
import { Converters, type Converter } from '../shared/converters.js';
import { Helpers } from '../shared/helpers.js';
import { unsignedOf, type Located } from '../shared/locations.js';
import { isNumberKind } from '../shared/numbers.js';
import type { Case, CString, Product, Scalar, Sequence, Sum } from '../shared/shapes.js';
import { shortened, stemOf } from '../shared/type-names.js';
import { UniqueNames, words } from '../shared/unique-names.js';
import { block, call, head, struct, tuple } from './format.js';
import { caseName, KEYWORDS, typeName, valueName } from './names.js';
import { isLentByParts, isLentByReference, isPlain, lent, owned, reference } from './types.js';

export const PATH = 'super::';

const LONGEST_STEM = 28;

/** What the functions of `mod abi` call or declare by name, apart from the converters. */
const GLUE_NAMES = words('enter free get leave plugin put raw result scratch slots');

const addressOf = ({ at: { base, offset } }: Located): string => (offset ? `${base}.add(${offset})` : base);

const borrowed = (place: string): string => (place.startsWith('*') ? place.slice(1) : `&${place}`);

/** The place of a value that an import was lent, in the variable or member `name`. */
export const lentPlace = (name: string, type: Type): string => (isLentByReference(type) ? `*${name}` : name);

/** Whether writing the type lays out a list anew, in memory that lasts until the host has read it. */
export const needsScratch: (type: Type) => boolean = perType((type) => {
  const layout = layoutOf(type);
  switch (layout.form) {
    case 'sequence':
      return !isPlain(layout.element);
    case 'product':
    case 'sum':
      return childrenOf(type).some(needsScratch);
    case 'scalar':
    case 'cstring':
      return false;
  }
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

type Helper =
  | 'get'
  | 'put'
  | 'adopt'
  | 'convert_list'
  | 'layout'
  | 'allocate'
  | 'free'
  | 'cabi_realloc'
  | 'Scratch'
  | 'Held';

export class RustConverters extends Converters {
  /** The functions of `mod abi`. */
  readonly names = new UniqueNames([...KEYWORDS, ...GLUE_NAMES]);
  readonly helpers = new Helpers<Helper>({
    convert_list: ['adopt', 'free'],
    allocate: ['layout'],
    free: ['layout'],
    cabi_realloc: ['allocate', 'free'],
    Scratch: ['allocate', 'free'],
  });

  protected readonly isPlain = isPlain;
  protected readonly hasLentForm = isLentByParts;

  protected get(value: Located): string {
    return `${this.#access('get', value.type)}(${addressOf(value)})`;
  }

  protected put(target: Located, value: string): string {
    return `${call(this.#access('put', target.type), addressOf(target), value)};`;
  }

  /** A number's type is spelled out, since a literal or a `match` would leave it open. */
  #access(helper: 'get' | 'put', written: Type): string {
    const type = resolve(written);
    return this.helpers.use(helper) + (isNumber(type) ? `::<${type.kind}>` : '');
  }

  protected cast(value: string, from: Scalar['type'], to: Scalar['type']): string {
    const bits = unsignedOf(layoutOf(to).size);
    if (from.kind === 'flags') {
      const own = `${value.startsWith('*') ? borrowed(value) : value}.bits`;
      return this.convert(own, unsignedOf(layoutOf(from).size), to);
    }
    if (isNumberKind(to.kind)) return `${value} as ${to.kind}`;
    switch (to.kind) {
      case 'bool':
        return `${value} != 0`;
      case 'char':
        return `char::from_u32_unchecked(${value})`;
      case 'enum':
        return `std::mem::transmute::<${bits.kind}, ${owned(to, PATH)}>(${this.convert(value, from, bits)})`;
      case 'flags':
        return `${owned(to, PATH)} { bits: ${this.convert(value, from, bits)} }`;
    }
  }

  protected newName(verb: string, type: Type): string {
    return this.names.claim(`${verb}_${shortened(stemOf(type), LONGEST_STEM)}`);
  }

  protected readerHead({ name, type }: Converter): string {
    return `#[inline]\n${head(`unsafe fn ${name}`, ['at: *mut u8'], owned(type, PATH))}`;
  }

  protected writerHead({ name, type, isLent }: Converter): string {
    const value = `value: ${isLent ? `&${lent(type, PATH)}` : reference(type, PATH)}`;
    const scratch = needsScratch(type) ? [`scratch: &mut ${this.helpers.use('Scratch')}`] : [];
    return `#[inline]\n${head(`unsafe fn ${name}`, ['at: *mut u8', value, ...scratch])}`;
  }

  protected callReader({ name }: Converter, value: Located): string {
    return call(name, addressOf(value));
  }

  protected callWriter({ name, type }: Converter, target: Located, value: string): string {
    return `${call(name, addressOf(target), borrowed(value), ...(needsScratch(type) ? ['scratch'] : []))};`;
  }

  protected readProduct({ type, members }: Product): string[] {
    switch (type.kind) {
      case 'tuple':
        return [tuple(members.map((member) => this.read(member)))];
      case 'record': {
        const fields = members.map((member) => `${valueName(member.label)}: ${this.read(member)}`);
        return [struct(owned(type, PATH), fields)];
      }
    }
  }

  protected writeProduct({ type, members }: Product, isLent: boolean): string[] {
    return members.map((member) => {
      const place = `value.${{ record: valueName(member.label), tuple: member.index }[type.kind]}`;
      return this.write(member, isLent ? lentPlace(place, member.type) : place, isLent);
    });
  }

  protected readSum(shape: Sum): string[] {
    const arms = shape.cases.map(
      (each) => `${each.index} => ${caseOf(shape, each, each.payload && this.read(each.payload))},`,
    );
    return block(`match ${this.read(shape.tag)}`, [...arms, '_ => std::process::abort(),']);
  }

  protected writeSum(shape: Sum, isLent: boolean): string[] {
    const arms = shape.cases.flatMap((each) =>
      block(`${caseOf(shape, each, each.payload && 'payload')} =>`, [
        this.writeTag(shape, each.index),
        ...(each.payload ? [this.write(each.payload, '*payload', isLent)] : []),
      ]),
    );
    return block('match value', arms);
  }

  protected readSequence({ type, address, count, item, itemSize, itemAlign }: Sequence): string[] {
    const extent = [address, count].map((part) => `${this.helpers.use('get')}(${addressOf(part)})`);
    if (isPlain(item.type)) {
      const items = call(this.helpers.use('adopt'), ...extent);
      return [type.kind === 'string' ? `String::from_utf8_unchecked(${items})` : items];
    }
    return [
      `let read = |item| ${this.read(item)};`,
      call(this.helpers.use('convert_list'), ...extent, `${itemSize}`, `${itemAlign}`, 'read'),
    ];
  }

  protected writeSequence({ address, count, item, itemSize }: Sequence): string[] {
    const put = this.helpers.use('put');
    const length = `${put}(${addressOf(count)}, value.len());`;
    if (isPlain(item.type)) return [`${put}(${addressOf(address)}, value.as_ptr());`, length];
    return [
      `let items = scratch.reserve(value.len(), ${itemSize});`,
      ...block('for (index, element) in value.iter().enumerate()', [
        `let item = items.add(${itemSize === 1 ? 'index' : `index * ${itemSize}`});`,
        this.write(item, '*element'),
      ]),
      `${put}(${addressOf(address)}, items);`,
      length,
    ];
  }

  protected readCString({ address }: CString): string[] {
    return [`std::ffi::CString::from_raw(${this.helpers.use('get')}(${addressOf(address)}))`];
  }

  protected writeCString({ address }: CString): string[] {
    return [`${this.helpers.use('put')}(${addressOf(address)}, value.as_ptr());`];
  }
}
