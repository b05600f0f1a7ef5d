// Spells a component's value types and function types as WIT.
import { escaped } from '../words.js';
import { damaged, type Bytes } from './bytes.js';

const PRIMITIVES: Readonly<Record<number, string>> = {
  0x7f: 'bool',
  0x7e: 's8',
  0x7d: 'u8',
  0x7c: 's16',
  0x7b: 'u16',
  0x7a: 's32',
  0x79: 'u32',
  0x78: 's64',
  0x77: 'u64',
  0x76: 'f32',
  0x75: 'f64',
  0x74: 'char',
  0x73: 'string',
  0x64: 'error-context',
};

const FORM = {
  record: 0x72,
  variant: 0x71,
  list: 0x70,
  tuple: 0x6f,
  flags: 0x6e,
  enum: 0x6d,
  option: 0x6b,
  result: 0x6a,
  own: 0x69,
  borrow: 0x68,
  fixedList: 0x67,
  stream: 0x66,
  future: 0x65,
  map: 0x63,
  asyncFunction: 0x43,
  function: 0x40,
} as const;

export type SpelledType =
  /** Can be written wherever a type is wanted: `list<u8>`, or a name. */
  | { readonly kind: 'expression'; readonly text: string }
  /** Needs a name first. `text` is what stands between its braces. */
  | { readonly kind: 'record' | 'variant' | 'flags' | 'enum'; readonly text: string }
  | SpelledFunction;

export interface SpelledFunction {
  readonly kind: 'function';
  readonly params: readonly string[];
  readonly result: string | undefined;
}

/** `(a: u8) -> u8`. */
export function signatureText({ params, result }: Omit<SpelledFunction, 'kind'>): string {
  return `(${params.join(', ')})${result === undefined ? '' : ` -> ${result}`}`;
}

/** The text leaves out what the binary format spells: `self`, and the result of a constructor that cannot fail. */
export function resourceFunctionText(
  role: string,
  name: string,
  { params, result }: SpelledFunction,
): string {
  if (role === 'static') return `${identifier(name)}: static func${signatureText({ params, result })};`;
  if (role === 'method')
    return `${identifier(name)}: func${signatureText({ params: params.slice(1), result })};`;
  return `constructor${signatureText({ params, result: result?.startsWith('own<') ? undefined : result })};`;
}

/** A name from the file, which must not be able to end the WIT text that it is put in. */
export function identifier(name: string): string {
  return /^[A-Za-z][A-Za-z\d-]*$/.test(name) ? escaped(name) : damaged();
}

/** Reads the type that starts with the byte `form`. `expressionAt` spells an earlier type by its index. */
export function readType(form: number, bytes: Bytes, expressionAt: (index: number) => string): SpelledType {
  const value = (): string =>
    (bytes.peek() in PRIMITIVES ? PRIMITIVES[bytes.byte()] : undefined) ?? expressionAt(bytes.number());
  const label = (): string => identifier(bytes.text());
  const field = (): string => `${label()}: ${value()}`;
  const several = (item: () => string): string => bytes.list(item).join(', ');
  const generic = (name: string, ...args: (string | undefined)[]): SpelledType => {
    const given = args.filter((arg) => arg !== undefined);
    return { kind: 'expression', text: given.length > 0 ? `${name}<${given.join(', ')}>` : name };
  };
  const variantCase = (): string => {
    const [name, payload] = [label(), bytes.optional(value)];
    bytes.expect(0);
    return payload ? `${name}(${payload})` : name;
  };

  switch (form) {
    case FORM.record:
      return { kind: 'record', text: several(field) };
    case FORM.variant:
      return { kind: 'variant', text: several(variantCase) };
    case FORM.flags:
      return { kind: 'flags', text: several(label) };
    case FORM.enum:
      return { kind: 'enum', text: several(label) };
    case FORM.list:
      return generic('list', value());
    case FORM.fixedList:
      return generic('list', value(), String(bytes.number()));
    case FORM.tuple:
      return generic('tuple', several(value));
    case FORM.option:
      return generic('option', value());
    case FORM.map:
      return generic('map', value(), value());
    case FORM.result: {
      const [ok, err] = [bytes.optional(value), bytes.optional(value)];
      return generic('result', ok ?? (err && '_'), err);
    }
    case FORM.own:
      return generic('own', expressionAt(bytes.number()));
    case FORM.borrow:
      return generic('borrow', expressionAt(bytes.number()));
    case FORM.stream:
      return generic('stream', bytes.optional(value));
    case FORM.future:
      return generic('future', bytes.optional(value));
    case FORM.function:
    case FORM.asyncFunction: {
      const params = bytes.list(field);
      if (bytes.byte() === 0) return { kind: 'function', params, result: value() };
      // An empty list of named results.
      bytes.expect(0);
      return { kind: 'function', params, result: undefined };
    }
    default:
      return generic(PRIMITIVES[form] ?? damaged());
  }
}
