// C has one namespace, so every public name starts with the contract's, and all come from one set.
import { membersOf } from '../../../spec/members.js';
import type { Contract, Named, NamedType, Resource, ScalarKind, Type } from '../../../spec/model.js';
import { snakeCase } from '../../../spec/names.js';
import { isMember } from '../../../spec/resources.js';
import { formatType, isNamed, isScalar, resolve } from '../../../spec/types.js';
import { fullNameOf, typesIn } from '../shared/contract.js';
import { stemOf } from '../shared/type-names.js';
import { UniqueNames, words } from '../shared/unique-names.js';

/** The keywords of C, C++ and clang-format, and the names in standard headers that could meet a contract's. */
const RESERVED = words(`
  alignas aligned_alloc alignof and and_eq asm at_quick_exit auto bitand bitor bool break case catch char class
  co_await co_return co_yield compl complex concept const const_cast consteval constexpr constinit continue
  decltype default delete do double dynamic_cast else enum errno explicit explicit_bzero export extern false
  float for friend goto i386 if imaginary import inline int linux long math_errhandling module mutable namespace
  new noexcept noreturn not not_eq nullptr operator or or_eq posix_memalign private protected public quick_exit
  register reinterpret_cast requires restrict return short signed sizeof static static_assert static_cast stderr
  stdin stdout struct switch template this thread_local throw true try typedef typeid typename typeof
  typeof_unqual union unix unsigned using virtual void volatile while xor xor_eq
  EXIT_FAILURE EXIT_SUCCESS instanceof`);

const GLUE_NAMES = words(`
  cabi_realloc gims_allocate gims_bits gims_release old_size GIMS_EXPORT GIMS_FREESTANDING GIMS_IMPORT GIMS_LIBRARY
  capacity_of first_block_from make_room no_builtin round_up`);

const STANDARD_NAME = new RegExp(
  '^(u?int_(fast|least)\\d+_t|max_align_t|(size|wchar|char\\d+)_t|' +
    '(U?INT(_FAST|_LEAST|PTR|MAX)?\\d*|SIZE|PTRDIFF|RAND|SIG_ATOMIC|WCHAR|WINT|MB_CUR)_(MAX|MIN|WIDTH|C))$',
);

const SCALAR_TYPES: Record<ScalarKind, string> = {
  bool: 'bool',
  char: 'uint32_t',
  i8: 'int8_t',
  u8: 'uint8_t',
  i16: 'int16_t',
  u16: 'uint16_t',
  i32: 'int32_t',
  u32: 'uint32_t',
  i64: 'int64_t',
  u64: 'uint64_t',
  f32: 'float',
  f64: 'double',
};

/** What is generated for a type or function beside its own name. */
type Helper = 'free' | 'new' | 'copy' | 'view' | 'entry_t' | 'drop' | 'borrow' | 'wrap' | 'destroy';
type Role = Helper | 't' | 'object' | 'core' | 'post' | 'macro' | 'internal';

const RESOURCE_HELPERS = { host: ['drop', 'borrow'], guest: ['drop', 'borrow', 'wrap', 'destroy'] } as const;

export class Names {
  /** Every type that the contract uses, each after its parts. */
  readonly types: readonly Type[];
  readonly prefix: string;
  readonly #globals = new UniqueNames([...RESERVED, ...GLUE_NAMES]);
  readonly #own = new Map<Named, string>();
  readonly #members = new Map<NamedType, string[]>();
  readonly #derived = new Map<string, string>();

  constructor(contract: Contract) {
    this.prefix = snakeCase(contract.name);
    this.types = typesIn(contract);
    const spell = (...parts: string[]): string => [this.prefix, ...parts.map(snakeCase)].join('_');
    // These come first, so that `_drop` means the same for every resource, whatever its members are called.
    for (const resource of contract.resources) {
      for (const role of RESOURCE_HELPERS[resource.implementer]) this.helper(role, { kind: 'own', resource });
    }
    for (const entry of contract.exports) this.#own.set(entry, this.claim(spell(fullNameOf(entry))));
    for (const { name, entries } of contract.imports) {
      // A resource's name is unique in the contract, so its members do without the module's.
      for (const entry of entries)
        this.#own.set(
          entry,
          this.claim(isMember(entry) ? spell(fullNameOf(entry)) : spell(name, entry.name)),
        );
    }
    for (const each of contract.constants) this.#own.set(each, this.claim(spell(each.name).toUpperCase()));
    for (const type of contract.types) {
      this.type(type);
      const members = type.kind === 'record' ? [] : membersOf(type);
      this.#members.set(
        type,
        members.map((member) => this.claim(spell(type.name, member.name).toUpperCase())),
      );
    }
    for (const type of this.types.filter((each) => !isScalar(each))) this.type(type);
  }

  claim(wanted: string): string {
    return this.#globals.claim(STANDARD_NAME.test(wanted) ? `${wanted}_` : wanted);
  }

  /** Of a function or constant. */
  of(named: Named): string {
    return this.#own.get(named) ?? '';
  }

  /** The constant for a type's case or flag. */
  member(type: NamedType, index: number): string {
    return this.#members.get(type)?.[index] ?? '';
  }

  type(type: Type): string {
    if (isScalar(type)) return SCALAR_TYPES[type.kind];
    return this.#derive('t', formatType(type), `${this.prefix}_${stem(type)}_t`);
  }

  /** An import only reads a `cstring`, so a literal will do, even in C++. */
  lentType(type: Type): string {
    return resolve(type).kind === 'cstring' ? 'const char *' : this.type(type);
  }

  helper(role: Helper, type: Type): string {
    return this.#derive(role, formatType(type), `${this.prefix}_${stem(type)}_${role}`);
  }

  /** Returns what names the locals of one function of the glue. */
  locals(): (wanted: string) => string {
    const locals = new UniqueNames(['free', 'loans', 'result', 'slots'], this.#globals);
    return (name) => locals.claim(fieldName({ name }));
  }

  /** The glue's function behind an import or export, or the one that frees an export's result. */
  glue(role: 'core' | 'post', entry: Named): string {
    return this.#derive(role, this.of(entry), `${role}_${this.of(entry)}`);
  }

  /** A static function of the glue, which makes way for any of the contract's names. */
  internal(wanted: string, key = wanted): string {
    return this.#derive('internal', key, wanted);
  }

  intrinsic(role: 'new' | 'rep' | 'drop' | 'destructor', { name }: Resource): string {
    return this.internal(`handle_${role}_${snakeCase(name)}`, `${role} ${name}`);
  }

  /** The struct that the author defines for one of the guest's resources. */
  objectType({ name }: Resource): string {
    return `struct ${this.#derive('object', name, `${this.prefix}_${snakeCase(name)}`)}`;
  }

  /** The macro that puts an optional export in the module. */
  macro(entry: Named): string {
    return this.#derive('macro', this.of(entry), `EXPORT_${this.of(entry).toUpperCase()}`);
  }

  /** Of a parameter, which must not hide a function that the starter calls. clang-format misreads `override`. */
  param(named: Named): string {
    const name = fieldName(named);
    const isHelper = name.startsWith(`${this.prefix}_`) && /_(free|copy|drop|wrap)$/.test(name);
    return isHelper || ['calloc', 'override'].includes(name) ? `${name}_arg_` : name;
  }

  #derive(role: Role, key: string, wanted: string): string {
    const name = this.#derived.get(`${role} ${key}`) ?? this.claim(wanted);
    this.#derived.set(`${role} ${key}`, name);
    return name;
  }
}

const stem = (type: Type): string => (!isNamed(type) && stemOf(type) === 'list_u8' ? 'bytes' : stemOf(type));

/** C++ refuses a member with the name of a type that its struct uses, and types end in `_t`. */
export function fieldName({ name }: Named): string {
  const spelled = snakeCase(name);
  return RESERVED.includes(spelled) || spelled.endsWith('_t') ? `${spelled}_` : spelled;
}
