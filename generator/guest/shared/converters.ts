// The one walk over layouts. It decides which values need a function to carry them, and has each written once.
import type { Type } from '../../../spec/model.js';
import { formatType, resolve, type ResolvedType } from '../../../spec/types.js';
import { carrierOfScalar, startOf, type Located, type Medium } from './locations.js';
import { isScalarForm, shapeOf } from './shapes.js';
import type { CString, Product, Scalar, Sequence, Shape, Sum } from './shapes.js';

/** A function that reads or writes one type. Its parameters are the address `at` and, to write, the `value`. */
export interface Converter {
  readonly name: string;
  readonly type: ResolvedType;
  /** Whether its `value` is in the form that an import borrows, where that is a type of its own. */
  readonly isLent: boolean;
}

export interface Definition {
  readonly head: string;
  readonly body: readonly string[];
}

const VERBS = { read: { memory: 'load', slots: 'lift' }, write: { memory: 'store', slots: 'lower' } };

/** Whether a scalar fills its slot as an `i64`. Hosts should ignore a joined value's high bits, but jco reads them. */
const isSignExtended = (scalar: Type): boolean => ['i8', 'i16', 'i32'].includes(resolve(scalar).kind);

/** A language extends this with its spelling. Reading gives expressions, and writing gives statements. */
export abstract class Converters {
  /** The functions that have been called for, each after those that it calls. */
  readonly definitions: Definition[] = [];
  readonly #converters = new Map<string, Converter>();

  read(value: Located): string {
    if (this.#isCopiedWhole(value)) return this.get(value);
    return this.callReader(this.#converter('read', value, false), value);
  }

  /** `isLent` says that `value` is an import's argument, or a part of one. */
  write({ type, at }: Located, value: string, isLent = false): string {
    if (at.medium === 'slots' && isScalarForm(type)) {
      const filling: Type = isSignExtended(type) ? { kind: 'i64' } : carrierOfScalar(type);
      return this.put({ type: filling, at }, this.convert(value, type, filling));
    }
    if (this.#isCopiedWhole({ type, at })) return this.put({ type, at }, value);
    const converter = this.#converter('write', { type, at }, isLent && this.hasLentForm(type));
    return this.callWriter(converter, { type, at }, value);
  }

  /** Turns a scalar into a number, or a number into a scalar. */
  convert(value: string, from: Type, to: Type): string {
    const [source, target] = [shapeOf(from), shapeOf(to)];
    if (source.form !== 'scalar' || target.form !== 'scalar') throw new Error('only scalars are converted');
    return source.type.kind === target.type.kind ? value : this.cast(value, source.type, target.type);
  }

  /** Writes a tag that is known when the code is generated. */
  protected writeTag({ tag }: Sum, index: number): string {
    return this.put(
      tag.at.medium === 'slots' ? { ...tag, type: carrierOfScalar(tag.type) } : tag,
      `${index}`,
    );
  }

  /** Whether the language's own value is the very bytes that cross in memory. */
  protected abstract isPlain(type: Type): boolean;
  /** Whether an import takes the type in another form than the one that a guest owns. */
  protected abstract hasLentForm(type: Type): boolean;

  /** `get` and `put` copy a scalar, or a plain value in memory. */
  protected abstract get(value: Located): string;
  protected abstract put(target: Located, value: string): string;
  /** The two types differ, and one at least is a number. */
  protected abstract cast(value: string, from: Scalar['type'], to: Scalar['type']): string;

  /** An identifier that nothing else has. `verb` is `load`, `lift`, `store` or `lower`. */
  protected abstract newName(verb: string, type: Type): string;
  protected abstract readerHead(converter: Converter): string;
  protected abstract writerHead(converter: Converter): string;
  protected abstract callReader(converter: Converter, value: Located): string;
  protected abstract callWriter(converter: Converter, target: Located, value: string): string;

  // The bodies of converters.
  protected abstract readProduct(shape: Product): string[];
  protected abstract readSum(shape: Sum): string[];
  protected abstract readSequence(shape: Sequence): string[];
  protected abstract readCString(shape: CString): string[];
  protected abstract writeProduct(shape: Product, isLent: boolean): string[];
  protected abstract writeSum(shape: Sum, isLent: boolean): string[];
  protected abstract writeSequence(shape: Sequence): string[];
  protected abstract writeCString(shape: CString): string[];

  #isCopiedWhole({ type, at }: Located): boolean {
    return isScalarForm(type) || (at.medium === 'memory' && this.isPlain(type));
  }

  #converter(action: keyof typeof VERBS, { type: written, at }: Located, isLent: boolean): Converter {
    const type = resolve(written);
    const verb = VERBS[action][at.medium];
    const key = `${verb} ${isLent} ${formatType(type)}`;
    let converter = this.#converters.get(key);
    if (!converter) {
      converter = { name: this.newName(verb, type), type, isLent };
      this.#converters.set(key, converter);
      this.definitions.push(this.#define(action, converter, at.medium));
    }
    return converter;
  }

  #define(action: keyof typeof VERBS, converter: Converter, medium: Medium): Definition {
    const body = this.#bodies(shapeOf(converter.type, startOf('at', medium)), converter.isLent)[action]();
    return { head: action === 'read' ? this.readerHead(converter) : this.writerHead(converter), body };
  }

  #bodies(shape: Shape, isLent: boolean): Record<keyof typeof VERBS, () => string[]> {
    switch (shape.form) {
      case 'product':
        return { read: () => this.readProduct(shape), write: () => this.writeProduct(shape, isLent) };
      case 'sum':
        return { read: () => this.readSum(shape), write: () => this.writeSum(shape, isLent) };
      case 'sequence':
        return { read: () => this.readSequence(shape), write: () => this.writeSequence(shape) };
      case 'cstring':
        return { read: () => this.readCString(shape), write: () => this.writeCString(shape) };
      case 'scalar':
        throw new Error('a scalar needs no converter');
    }
  }
}
