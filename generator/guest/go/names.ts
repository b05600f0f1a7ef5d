import { membersOf } from '../../../spec/members.js';
import type { Contract, Entry, Named, Resource, Type } from '../../../spec/model.js';
import { camelCase, pascalCase, wordsOf } from '../../../spec/names.js';
import { isMember, membersOfResource } from '../../../spec/resources.js';
import { resolve } from '../../../spec/types.js';
import { fullNameOf } from '../shared/contract.js';
import { ContractNames, type Spelling } from '../shared/managed/names.js';
import { isMethod } from '../shared/resources.js';
import { UniqueNames, words } from '../shared/unique-names.js';
import { comment } from './text.js';

/** Keywords, and the one built-in that a starter's function calls. */
const RESERVED_PARAMS = new Set(
  words(`
  break case chan const continue default defer else fallthrough for func go goto if import interface map
  package range return select struct switch type var panic`),
);

/** What the function that carries a call may declare or refer to, apart from types and converters. */
const USED_IN_CALLS = words(`
  addressOf allocate bit call endBorrows exported guest handOver hold implementation new notExported pointerTo
  release result slots unsafe`);

/** `go vet` wants methods of these names to have the standard library's signatures. */
const STANDARD_METHODS = words('GobDecode GobEncode ReadByte ReadRune Seek UnreadByte UnreadRune WriteByte');

const SCALAR_TYPES = words(
  'bool byte rune int8 uint8 int16 uint16 int32 uint32 int64 uint64 float32 float64',
);
const FAMILIES: Readonly<Record<string, string>> = { i: 'int', u: 'uint', f: 'float' };

function paramName(param: Named): string {
  const name = camelCase(param.name);
  return RESERVED_PARAMS.has(name) ? `${name}_` : name;
}

export const fieldName = (field: Named): string => pascalCase(field.name);

/** `Get` for a method, `NewBucket` for a constructor and `BucketOpen` for a static function. */
function methodName(entry: Entry): string {
  if (!isMember(entry)) return pascalCase(fullNameOf(entry));
  const [resource, name] = [pascalCase(entry.member.resource.name), pascalCase(entry.name)];
  return { method: name, constructor: `New${resource}`, static: resource + name }[entry.member.role];
}

/** All but the resources' methods. Members come last, so that a new resource renames nothing. */
const functionsAmong = (entries: readonly Entry[]): Entry[] => [
  ...entries.filter((entry) => !isMember(entry)),
  ...entries.filter(isMember).filter((entry) => !isMethod(entry)),
];

const SPELLING: Spelling = {
  // What the glue package itself exports. Its other names are lower case, and a contract's never are.
  taken: words('Err Export Guest None Ok Option Result Some Unit'),
  scalar: (kind) => (kind === 'char' ? 'rune' : kind.replace(/^[iuf]/, (letter) => FAMILIES[letter] ?? '')),
  generic: (name, parts) => `${name}[${parts.join(', ')}]`,
  list: (element, spelled) => (element.kind === 'u8' ? '[]byte' : `[]${spelled}`),
  map: (key, value) => `map[${key}]${value}`,
  option: (_, spelled, prefix) => `${prefix}Option[${spelled}]`,
  paramName,
  fieldName,
  param: (name, type) => `${name} ${type}`,
  returns: (type) => (type ? ` ${type}` : ''),
  comment({ doc = '', params = [] }) {
    const notes = params.flatMap((param) => (param.doc ? `${paramName(param)}: ${param.doc}` : []));
    return comment([doc, ...notes].join('\n\n'));
  },
};

/** An import module's companion is its interface, and an optional export's is its package. */
export class Names extends ContractNames {
  /** The glue package's own names, which are lower case. */
  readonly internal = new UniqueNames([...RESERVED_PARAMS, ...USED_IN_CALLS, ...SCALAR_TYPES]);

  constructor(contract: Contract) {
    super(SPELLING);
    const { given, companions } = this;
    for (const named of [
      ...contract.types,
      ...contract.resources,
      ...contract.constants,
      ...contract.imports,
    ])
      given.set(named, this.claim(pascalCase(named.name)));
    for (const type of contract.types) {
      for (const member of membersOf(type)) {
        const name = pascalCase(member.name);
        given.set(member, type.kind === 'record' ? name : this.claim(pascalCase(type.name) + name));
      }
    }
    for (const resource of contract.resources) {
      this.internal.claim(this.carrierOf(resource));
      this.#nameMethods(membersOfResource(contract, resource).filter(isMethod), 'Drop');
    }
    for (const module of contract.imports) {
      companions.set(module, this.claim(`${pascalCase(module.name)}Imports`));
      this.#nameMethods(functionsAmong(module.entries));
    }
    this.#nameMethods(functionsAmong(contract.exports));
    const packages = new UniqueNames();
    for (const entry of contract.exports)
      if (entry.optional) companions.set(entry, packages.claim(`with${wordsOf(fullNameOf(entry)).join('')}`));
  }

  /** The methods of one Go interface. */
  #nameMethods(entries: readonly Entry[], ...taken: string[]): void {
    const methods = new UniqueNames([...STANDARD_METHODS, ...taken]);
    for (const entry of entries) this.given.set(entry, methods.claim(methodName(entry)));
  }

  carrierOf(resource: Resource): string {
    return `handlesOf${this.of(resource)}`;
  }

  /** The type behind any aliases, to convert to. */
  resolved(type: Type): string {
    return this.type(resolve(type));
  }
}
