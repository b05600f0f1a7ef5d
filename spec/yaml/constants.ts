import { shown, type Diagnostics } from '../diagnostics.js';
import { MAX_TYPE_DEPTH } from '../limits.js';
import type { Constant, IntegerKind, ScalarKind, Type } from '../model.js';
import * as shape from '../shape.js';
import { describeKind, isScalar } from '../types.js';
import { describe, Form, nameOf } from './form.js';
import { isNothing, type Pair, type Scalar } from './tree.js';
import { UNREAD } from './type-text.js';
import type { TypeReader } from './types.js';

type Value = Constant['value'];

export function readConstant(
  { key, value }: Pair,
  typeReader: TypeReader,
  diagnostics: Diagnostics,
): Constant {
  const named = nameOf(key, diagnostics);
  if (value.kind === 'scalar' && value.text !== '') {
    diagnostics.error(
      value.place,
      'a constant needs a type and a value',
      'write it as in `{ type: i32, value: 20 }`',
    );
    return { ...named, type: UNREAD, value: 0n };
  }
  const form = new Form(value, shape.Constant, 'a constant', diagnostics);
  const type = typeReader.type(form.node('type'));
  const written = form.scalar('value');
  const resolved = behindAliases(type);
  let read: Value | undefined;
  const kind = isScalar(resolved) ? resolved.kind : resolved.kind === 'string' ? resolved.kind : undefined;
  if (!kind) {
    const hint = 'a constant is a number, a `bool`, a `char` or a `string`';
    diagnostics.error(form.node('type')?.place, `a constant cannot be ${describeKind(resolved)}`, hint);
  } else if (written && resolved !== UNREAD) {
    read = readValue(written, kind, diagnostics);
  }
  return { ...named, doc: form.text('doc'), type, value: read ?? 0n };
}

/** Unlike `resolve`, safe on aliases that the rules will refuse as recursive. */
function behindAliases(type: Type): Type {
  for (let depth = 0; depth <= MAX_TYPE_DEPTH; depth++) {
    if (type.kind !== 'alias') return type;
    type = type.target;
  }
  return UNREAD;
}

function readValue(node: Scalar, kind: ScalarKind | 'string', diagnostics: Diagnostics): Value | undefined {
  const { text } = node;
  const refuse = (expected: string): undefined => {
    diagnostics.error(
      node.place,
      `a constant of type \`${kind}\` must be ${expected}, not ${describe(node)}`,
    );
  };
  switch (kind) {
    case 'bool':
      return /^(true|false)$/i.test(text) ? text.toLowerCase() === 'true' : refuse('`true` or `false`');
    case 'string':
      if (isNothing(node) && text !== '') {
        diagnostics.warn(node.place, `${shown(text)} is read as text`, 'quote it if that is what you mean');
      }
      return text.isWellFormed() && (text !== '' || !node.plain) ? text : refuse('Unicode text');
    case 'char':
      return /^\P{Cs}$/u.test(text) ? text : refuse('one Unicode character');
    case 'f32':
    case 'f64':
      return floatOf(text, kind) ?? refuse('a number within its range');
    case 'i8':
    case 'u8':
    case 'i16':
    case 'u16':
    case 'i32':
    case 'u32':
    case 'i64':
    case 'u64': {
      const [min, max] = rangeOf(kind);
      const value = integerOf(text);
      if (value === undefined || value < min || value > max)
        return refuse(`a whole number from ${min} to ${max}`);
      if (/^[-+]?0\d/.test(text) && (value > 7n || value < -7n)) {
        diagnostics.warn(
          node.place,
          `${shown(text)} is read as the decimal ${value}`,
          'octal starts with `0o`',
        );
      }
      return value;
    }
  }
}

function rangeOf(kind: IntegerKind): [min: bigint, max: bigint] {
  const count = 1n << BigInt(kind.slice(1));
  return kind.startsWith('u') ? [0n, count - 1n] : [-count / 2n, count / 2n - 1n];
}

function integerOf(text: string): bigint | undefined {
  const match = /^([-+]?)(\d{1,400}|0x[\da-f]{1,400}|0o[0-7]{1,400}|0b[01]{1,400})$/i.exec(
    ungrouped(text).replace(/^([-+]?\d+)\.0+$/, '$1'),
  );
  return match ? BigInt(match[2] ?? '') * (match[1] === '-' ? -1n : 1n) : undefined;
}

function floatOf(text: string, kind: 'f32' | 'f64'): number | undefined {
  // YAML's spellings, and those that some programs write in JSON.
  if (/^[-+]?\.?inf(inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  if (/^\.?nan$/i.test(text)) return NaN;
  const decimal = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(ungrouped(text));
  const value = Number(decimal ? ungrouped(text) : integerOf(text));
  return Number.isFinite(kind === 'f32' ? Math.fround(value) : value) ? value : undefined;
}

/** `1_000` as `1000`. */
function ungrouped(text: string): string {
  return text.replace(/(?<=[\da-f])_(?=[\da-f])/gi, '');
}
