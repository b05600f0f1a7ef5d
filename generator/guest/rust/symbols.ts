import type { Linked } from '../../../spec/model.js';
import type { Diagnostic } from '../../../spec/diagnostics.js';

/** The C functions that compiled Rust calls by name. */
const RUNTIME_SYMBOL = new RegExp(
  '^(bcmp|memcmp|memcpy|memmove|memset|strlen|' +
    '(a?(sin|cos|tan)h?|atan2|cbrt|exp|exp2|expm1|fdim|fma|fmax|fmin|fmod|hypot|ldexp|log|log1p|log2|log10|' +
    'pow|round)f?)$',
);

/** rustc makes an export's name its symbol, so an export called `log` would answer for `f64::ln`. */
export function symbolClashes(exports: readonly Linked[]): Diagnostic[] {
  return exports
    .filter((entry) => RUNTIME_SYMBOL.test(entry.link))
    .map(({ name, link, place }) => ({
      severity: 'warning',
      message: `in a Rust guest, the export \`${name}\` replaces the \`${link}\` that the standard library calls`,
      place,
      hint: `give it another name in the module, such as \`link: guest_${link}\``,
    }));
}
