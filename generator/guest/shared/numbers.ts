import type { NumberKind, Type } from '../../../spec/model.js';
import { isNumber } from '../../../spec/types.js';

/** Unlike `isNumber`, this lets the compiler see which kinds are left. */
export const isNumberKind = (kind: Type['kind']): kind is NumberKind => isNumber({ kind } as Type);

/** The shortest decimal literal, with a point or an exponent, that reads back as this finite float. */
export function floatLiteral(value: number, kind: 'f32' | 'f64'): string {
  if (Object.is(value, -0)) return '-0.0';
  let shortest = value;
  for (let digits = 9; kind === 'f32' && digits > 0; digits--) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === Math.fround(value)) shortest = rounded;
  }
  const text = String(shortest).replace('e+', 'e');
  return /[.e]/.test(text) ? text : `${text}.0`;
}
