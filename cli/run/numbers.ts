const INTEGER = /^([+-]?)(0x[\da-f]+|0o[0-7]+|0b[01]+|\d+)$/;
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/;

const normalised = (text: string): string => text.toLowerCase().replace(/(?<=[\da-f])_(?=[\da-f])/g, '');

export interface Range {
  readonly min: bigint;
  readonly max: bigint;
}

export function rangeOf(bits: number, signed: boolean): Range {
  const size = 1n << BigInt(bits);
  return signed ? { min: -size / 2n, max: size / 2n - 1n } : { min: 0n, max: size - 1n };
}

export const describeRange = ({ min, max }: Range): string => `a whole number from ${min} to ${max}`;

/** Decimal, `0x`, `0o` or `0b`, with a sign and `_` between digits. */
export function parseInteger(text: string, range?: Range): bigint | undefined {
  const [, sign, digits] = INTEGER.exec(normalised(text)) ?? [];
  if (digits === undefined) return undefined;
  const value = sign === '-' ? -BigInt(digits) : BigInt(digits);
  return range && (value < range.min || value > range.max) ? undefined : value;
}

/** Gives `undefined` for a finite number that the type could only hold as an infinity, too. */
export function parseReal(text: string, type: 'f32' | 'f64'): number | undefined {
  const word = normalised(text);
  if (/^[+-]?nan$/.test(word)) return NaN;
  if (/^[+-]?inf(inity)?$/.test(word)) return word.startsWith('-') ? -Infinity : Infinity;
  const exact = Number(DECIMAL.test(word) ? word : parseInteger(word));
  const value = type === 'f32' ? Math.fround(exact) : exact;
  return Number.isFinite(value) ? value : undefined;
}

/** The fewest digits that read back as the same value: an `f32` 0.1 is not 0.10000000149011612. */
export function formatReal(value: number, type: 'f32' | 'f64'): string {
  if (Object.is(value, -0)) return '-0';
  for (let digits = 1; type === 'f32' && digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return String(short);
  }
  return String(value);
}
