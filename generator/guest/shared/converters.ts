// The one walk over layouts. It decides which values need a function to carry them, and has each written once.
import type { HandleType, Type } from '../../../spec/model.js';
import { formatType, isHandle, resolve, type ResolvedType } from '../../../spec/types.js';
import { carrierOfScalar, startOf, U32, type Located } from './locations.js';
import { isLoan } from './resources.js';
import { isConvertible, isScalarForm, shapeOf } from './shapes.js';
import type { CString, Member, Product, Scalar, Sequence, Shape, Sum } from './shapes.js';

/** A function that reads or writes one type. Its parameters are the address `at` and, to write, the `value`. */
export interface Converter {
  readonly name: string;
  readonly type: ResolvedType;
  /** Whether its `value` is in the form that an import borrows, where that is a type of its own. */
  readonly isLent: boolean;
}

/** How a language spells values. Reading gives expressions, and writing gives statements. */
export interface ValueSyntax {
  /** What ends a statement. */
  readonly end: ';' | '';
  /** For each helper in the language's templates, those that it calls in turn. */
  readonly helperNeeds?: Readonly<Record<string, readonly string[]>>;
  /** Whether the language's own value is the very bytes that cross in memory. */
  isPlain(type: Type): boolean;
  /** Whether an import takes the type in another form than the one that a guest owns. */
  hasLentForm?(type: Type): boolean;

  pointerTo(value: Located): string;
  /** `get` and `put` copy a scalar, or a plain value in memory. */
  get(value: Located): string;
  put(target: Located, value: string): string;
  /** The two types differ, and one at least is a number. */
  cast(value: string, from: Scalar['type'], to: Scalar['type']): string;
  /** The value for a `u32` from the host. With `mustNote`, it is a loan to note for `dropNotedLoans`. */
  liftHandle(type: HandleType, core: string, mustNote: boolean): string;
  /** The `u32` for the host. If that is a loan, this notes it for `dropNotedLoans`. */
  lowerHandle(type: HandleType, value: string): string;

  /** An identifier that nothing else has. `verb` is `load`, `lift`, `store` or `lower`. */
  newName(verb: string, type: Type): string;
  readerHead(converter: Converter): string;
  writerHead(converter: Converter): string;
  /** What a writer takes after the address, if not simply `value`. */
  writerArgs?(type: Type, value: string): string[];
  /** The expression for a member of a writer's `value`. */
  member(shape: Product, member: Member, isLent: boolean): string;

  // The bodies of converters. `members` and `payloads` are the expressions that read those.
  readProduct(shape: Product, members: readonly string[]): string[];
  readSum(shape: Sum, payloads: readonly (string | undefined)[]): string[];
  writeSum(shape: Sum, isLent: boolean): string[];
  readSequence(shape: Sequence): string[];
  writeSequence(shape: Sequence): string[];
  readCString(shape: CString): string;
  writeCString(shape: CString): string;
}

const VERBS = { read: { memory: 'load', slots: 'lift' }, write: { memory: 'store', slots: 'lower' } };

/** Whether a scalar fills its slot as an `i64`. Hosts should ignore a joined value's high bits, but jco reads them. */
const isSignExtended = (scalar: Type): boolean => ['i8', 'i16', 'i32'].includes(resolve(scalar).kind);

/** The converters of one contract. */
export class Converters {
  /** The functions that have been called for, each after those that it calls. */
  readonly definitions: { head: string; body: readonly string[] }[] = [];
  /** The helpers that have been called for. A template leaves out the rest, with `{{#if uses.name}}`. */
  readonly uses: Record<string, true> = {};
  readonly syntax: ValueSyntax;
  readonly #names = new Map<string, string>();

  constructor(syntaxFor: (walk: Converters) => ValueSyntax) {
    this.syntax = syntaxFor(this);
  }

  /** Notes that the glue needs `helper`, and returns its name. */
  use(helper: string): string {
    this.uses[helper] = true;
    for (const other of this.syntax.helperNeeds?.[helper] ?? []) this.use(other);
    return helper;
  }

  read(value: Located): string {
    if (this.#isCopiedWhole(value)) return this.syntax.get(value);
    const type = resolve(value.type);
    if (isHandle(type))
      return this.syntax.liftHandle(type, this.read({ ...value, type: U32 }), isLoan(type, 'export'));
    return `${this.#converter('read', value, false)}(${this.syntax.pointerTo(value)})`;
  }

  /** `isLent` says that `value` is an import's argument, or a part of one. */
  write(target: Located, value: string, isLent = false): string {
    const [{ syntax }, { type, at }] = [this, target];
    if (at.medium === 'slots' && isConvertible(type)) {
      const filling: Type = isSignExtended(type) ? { kind: 'i64' } : carrierOfScalar(type);
      return syntax.put({ type: filling, at }, this.convert(value, type, filling));
    }
    if (this.#isCopiedWhole(target)) return syntax.put(target, value);
    if (isHandle(resolve(type))) return syntax.put({ type: U32, at }, this.convert(value, type, U32));
    const name = this.#converter('write', target, isLent && (syntax.hasLentForm?.(type) ?? false));
    const args = [syntax.pointerTo(target), ...(syntax.writerArgs?.(type, value) ?? [value])];
    return `${name}(${args.join(', ')})${syntax.end}`;
  }

  /** Writes a tag that is known when the code is generated. */
  writeTag({ tag: { type, at } }: Sum, index: number): string {
    return this.syntax.put({ type: at.medium === 'slots' ? carrierOfScalar(type) : type, at }, `${index}`);
  }

  /** Turns a scalar or a handle into a number, or the reverse. */
  convert(value: string, from: Type, to: Type): string {
    const [source, target] = [shapeOf(from), shapeOf(to)];
    if (source.form === 'handle') return this.syntax.lowerHandle(source.type, value);
    if (target.form === 'handle') return this.syntax.liftHandle(target.type, value, false);
    if (source.form !== 'scalar' || target.form !== 'scalar') throw new Error('only scalars are converted');
    return source.type.kind === target.type.kind ? value : this.syntax.cast(value, source.type, target.type);
  }

  #isCopiedWhole({ type, at }: Located): boolean {
    return isScalarForm(type) || (at.medium === 'memory' && this.syntax.isPlain(type));
  }

  /** The name of a converter, which is defined the first time. */
  #converter(action: keyof typeof VERBS, { type: written, at }: Located, isLent: boolean): string {
    const type = resolve(written);
    const verb = VERBS[action][at.medium];
    const key = `${verb} ${isLent} ${formatType(type)}`;
    const known = this.#names.get(key);
    if (known !== undefined) return known;

    const converter = { name: this.syntax.newName(verb, type), type, isLent };
    const body = this.#bodies(shapeOf(type, startOf('at', at.medium)), isLent)[action]();
    const head = action === 'read' ? this.syntax.readerHead(converter) : this.syntax.writerHead(converter);
    this.#names.set(key, converter.name);
    this.definitions.push({ head, body });
    return converter.name;
  }

  #bodies(shape: Shape, isLent: boolean): Record<keyof typeof VERBS, () => string[]> {
    const { syntax } = this;
    switch (shape.form) {
      case 'product': {
        const members = (): string[] => shape.members.map((member) => this.read(member));
        return {
          read: () => syntax.readProduct(shape, members()),
          write: () =>
            shape.members.map((each) => this.write(each, syntax.member(shape, each, isLent), isLent)),
        };
      }
      case 'sum': {
        const payloads = (): (string | undefined)[] =>
          shape.cases.map(({ payload }) => payload && this.read(payload));
        return { read: () => syntax.readSum(shape, payloads()), write: () => syntax.writeSum(shape, isLent) };
      }
      case 'sequence':
        return { read: () => syntax.readSequence(shape), write: () => syntax.writeSequence(shape) };
      case 'cstring':
        return { read: () => [syntax.readCString(shape)], write: () => [syntax.writeCString(shape)] };
      case 'scalar':
      case 'handle':
        throw new Error(`a ${shape.form} needs no converter`);
    }
  }
}
