import { membersOf } from '../../../spec/members.js';
import type { Contract, Named, Type } from '../../../spec/model.js';
import { camelCase, constantCase, pascalCase } from '../../../spec/names.js';
import {
  FALLIBLE_CONSTRUCTOR,
  handlesIn,
  isFallibleConstructor,
  isMember,
  membersOfResource,
  type MemberEntry,
} from '../../../spec/resources.js';
import { functionsOf, isNumber, reachableTypes, resolve, typesOf } from '../../../spec/types.js';
import { docLines } from '../../text.js';
import { fullNameOf } from '../shared/contract.js';
import { ContractNames, type Spelling } from '../shared/managed/names.js';
import { isScalarForm } from '../shared/shapes.js';
import { UniqueNames, words } from '../shared/unique-names.js';

/** Both `asc` and the `tsc` of the app around the guest must be able to parse a name. */
const KEYWORDS = words(`
  abstract arguments as async await break case catch class const constructor continue debugger declare default
  delete do else enum eval export extends false finally for function if implements import in instanceof
  interface let new null of override package private protected public readonly return static super switch this
  throw true try typeof var void while with yield`);

/** Built-in names that glue or a starter uses where a contract's name could hide them. */
const BUILT_IN_VALUES = words('bool string i8 u8 i16 u16 i32 u32 i64 u64 f32 f64 usize');

const BUILT_IN_TYPES = words(`
  Array ArrayBuffer Error Infinity Map NaN Object String Result Some Unit UNIT Variant Int8Array Uint8Array
  Int16Array Uint16Array Int32Array Uint32Array Int64Array Uint64Array Float32Array Float64Array`);

/** What the function that carries a call may declare or refer to, apart from names with an underscore. */
const USED_IN_CALLS = words('allocate guest isDefined load memory release result slots store unreachable');

const VARIANT_MEMBERS = words('tag bits reference holding payload');

/** A class's member may be called after any other keyword. */
const CLASS_WORDS = words(
  'abstract constructor declare drop override private protected public readonly static',
);

const LONGEST_SPELLED_OUT = 1000;

const plain = (name: string, reserved: readonly string[]): string =>
  reserved.includes(name) ? `${name}_` : name;

const valueName = (named: Named): string => plain(plain(camelCase(named.name), KEYWORDS), BUILT_IN_VALUES);

export const fieldName = (field: Named): string => plain(camelCase(field.name), KEYWORDS);

const caseName = (each: Named): string => plain(fieldName(each), VARIANT_MEMBERS);

function memberName(entry: MemberEntry): string {
  if (entry.member.role === 'constructor')
    return isFallibleConstructor(entry) ? FALLIBLE_CONSTRUCTOR : 'constructor';
  return plain(plain(camelCase(entry.name), CLASS_WORDS), BUILT_IN_VALUES);
}

export const enumMemberName = (member: Named): string => pascalCase(member.name);

const MEMBER_NAMES = {
  alias: fieldName,
  record: fieldName,
  variant: caseName,
  enum: enumMemberName,
  flags: enumMemberName,
};

const AROUND_CALLS = [...KEYWORDS, ...BUILT_IN_VALUES, ...USED_IN_CALLS];

/** Returns what names the locals of one function of the glue. */
export function localNames(): (wanted: string) => string {
  const locals = new UniqueNames(AROUND_CALLS);
  return (wanted) => locals.claim(camelCase(wanted));
}

/** An option of a class is that class or null. Anything else is wrapped, to keep none and some(none) apart. */
export const needsSome = (value: Type): boolean => isScalarForm(value) || resolve(value).kind === 'option';

export function typedArrayOf(element: Type): string | undefined {
  const type = resolve(element);
  if (!isNumber(type)) return undefined;
  const family = type.kind.startsWith('f') ? 'Float' : type.kind.startsWith('i') ? 'Int' : 'Uint';
  return `${family}${type.kind.slice(1)}Array`;
}

const SPELLING: Spelling = {
  taken: BUILT_IN_TYPES,
  scalar: (kind) => (kind === 'char' ? 'i32' : kind),
  generic: (name, parts) => `${name}<${parts.join(', ')}>`,
  list: (element, spelled) => typedArrayOf(element) ?? `Array<${spelled}>`,
  map: (key, value) => `Map<${key}, ${value}>`,
  option: (value, spelled) => `${needsSome(value) ? `Some<${spelled}>` : spelled} | null`,
  paramName: valueName,
  fieldName,
  param: (name, type) => `${name}: ${type}`,
  returns: (type) => `: ${type ?? 'void'}`,
  comment({ doc, params = [] }) {
    const notes = params.flatMap((param) =>
      docLines(param.doc).map((line, index) => (index === 0 ? `@param ${valueName(param)} ${line}` : line)),
    );
    const lines = [...docLines(doc), ...notes].map((line) => line.replaceAll('*/', '*\\/'));
    if (lines.length <= 1) return lines.map((line) => `/** ${line} */`);
    return ['/**', ...lines.map((line) => ` * ${line}`.trimEnd()), ' */'];
  },
};

/** A variant's companion is the enum of its tags. */
export class Names extends ContractNames {
  /** The aliases that the glue writes as their targets. */
  readonly #spelledOut = new Map<Type | undefined, string>();

  constructor(contract: Contract) {
    super(SPELLING);
    const { given, companions } = this;
    for (const type of [...contract.types, ...contract.resources])
      given.set(type, this.claim(pascalCase(type.name)));
    for (const constant of contract.constants) given.set(constant, this.claim(constantCase(constant.name)));
    for (const entry of contract.exports.filter((each) => !isMember(each)))
      given.set(entry, this.claim(valueName({ name: fullNameOf(entry) })));
    for (const module of contract.imports) {
      given.set(module, this.claim(valueName(module)));
      for (const entry of module.entries) given.set(entry, valueName(entry));
    }
    for (const resource of contract.resources)
      for (const entry of membersOfResource(contract, resource)) given.set(entry, memberName(entry));
    for (const type of contract.types) {
      for (const member of membersOf(type)) given.set(member, MEMBER_NAMES[type.kind](member));
      if (type.kind === 'variant') companions.set(type, this.claim(`${pascalCase(type.name)}Tag`));
    }
    this.#spellOutAliases(contract);
  }

  /** `asc` refuses an alias that leads to a class whose constructor leads back to that alias. */
  #spellOutAliases(contract: Contract): void {
    const constructors = functionsOf(contract).filter(({ member }) => member?.role === 'constructor');
    for (const type of reachableTypes(constructors.flatMap(typesOf))) {
      if (type.kind !== 'alias' || handlesIn(type).length === 0) continue;
      const target = this.type(type.target);
      // Each alias in a chain could double the length.
      if (target.length <= LONGEST_SPELLED_OUT) this.#spelledOut.set(type, target);
    }
  }

  override type(type: Type | undefined): string {
    return this.#spelledOut.get(type) ?? super.type(type);
  }
}
