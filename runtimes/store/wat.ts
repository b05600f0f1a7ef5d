import { GimsError } from '../core/errors.js';
import { compileModule } from '../core/module.js';
import { isError, isUint8Array } from '../core/realm.js';
import { describeValue, messageOf, printable } from '../core/text.js';
import { MODULE_HEADER } from '../wasm/format.js';
import type { createWabt } from './wabt.js';
import { restoreMemoryIndices } from './wat-data.js';

/** `FEATURES` and the argument of `validate` exist, but wabt's own typings leave them out. */
type Wabt = Awaited<ReturnType<typeof createWabt>> & { FEATURES: Record<string, boolean> };

const RENAMED = new Map([
  ['get_local', 'local.get'],
  ['set_local', 'local.set'],
  ['tee_local', 'local.tee'],
  ['get_global', 'global.get'],
  ['set_global', 'global.set'],
  ['anyfunc', 'funcref'],
  ['grow_memory', 'memory.grow'],
  ['current_memory', 'memory.size'],
]);
const OLD_CONVERSION = /^([if](?:32|64)\.[a-z]+)(_[su])?(:sat)?\/([if](?:32|64))$/;
const SHOWN_ERRORS = 10;
const SHOWN_COLUMNS = 60;

function modernWord(word: string): string {
  const modern =
    RENAMED.get(word) ??
    word.replace(
      OLD_CONVERSION,
      (_, name: string, sign: string | undefined, sat: string | undefined, from: string) =>
        `${name}${sat ? '_sat' : ''}_${from}${sign ?? ''}`,
    );
  // No new spelling is longer than the old one, so wabt's positions hold for the user's text.
  return modern.padEnd(word.length);
}

/** Respells the mnemonics from before WebAssembly 1.0, leaving strings, comments and names alone. */
function modernise(text: string): string {
  let commentDepth = 0;
  let within: 'code' | 'string' | 'line comment' = 'code';
  let result = '';
  let copied = 0;
  const code = /\(;|;;|"|[^\s"();]+/g;
  const patterns = { code, string: /\\.|["\n]/g, 'line comment': /\n/g };
  const blockComment = /\(;|;\)/g;
  for (let at = 0; ;) {
    const pattern: RegExp = commentDepth > 0 ? blockComment : patterns[within];
    pattern.lastIndex = at;
    const token = pattern.exec(text)?.[0];
    if (token === undefined) return result + text.slice(copied);
    at = pattern.lastIndex;
    if (token === '(;') commentDepth++;
    else if (token === ';)') commentDepth--;
    else if (within !== 'code') within = token.startsWith('\\') ? within : 'code';
    else if (token === '"') within = 'string';
    else if (token === ';;') within = 'line comment';
    else if (modernWord(token) !== token) {
      result += text.slice(copied, at - token.length) + modernWord(token);
      copied = at;
    }
  }
}

/** Rewrites wabt's report with columns in characters rather than bytes, and the user's own lines. */
function explain(report: string, text: string, file: string | undefined): string {
  const lines = text.split('\n');
  const errors = [...report.matchAll(/^wat:(\d+):(\d+): error: (.*)$/gm)];
  if (errors.length === 0) return printable(report.replace(/^\w+ failed:\s*/, '').trim());
  const shown = errors.slice(0, SHOWN_ERRORS).map(([, line = '', byte = '', message = '']) => {
    const bytes = new TextEncoder().encode(lines[Number(line) - 1]?.replaceAll(/[\t\r]/g, ' '));
    const before = [...new TextDecoder().decode(bytes.subarray(0, Number(byte) - 1))];
    const after = new TextDecoder().decode(bytes.subarray(Number(byte) - 1));
    const lead = printable(before.slice(-SHOWN_COLUMNS).join(''));
    const column = before.length + 1;
    const place =
      file === undefined ? `line ${line}, column ${column}` : `${printable(file)}:${line}:${column}`;
    const excerpt = lead + printable(after.slice(0, SHOWN_COLUMNS).trimEnd());
    return `${place}: ${printable(message.slice(0, 300))}\n  ${excerpt}\n  ${' '.repeat([...lead].length)}^`;
  });
  if (errors.length > SHOWN_ERRORS) shown.push(`and ${errors.length - SHOWN_ERRORS} more`);
  return shown.join('\n');
}

function decodeText(source: unknown): string {
  if (typeof source === 'string') return source.replace(/^\uFEFF/, '');
  if (!isUint8Array(source)) {
    throw new GimsError('argument', `wat2wasm takes a string or UTF-8 bytes, not ${describeValue(source)}`);
  }
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(source);
  } catch {
    throw new GimsError('compile', 'WebAssembly text must be UTF-8');
  }
}

function assemble(wabt: Wabt, text: string): Uint8Array<ArrayBuffer> {
  const features = Object.fromEntries(Object.keys(wabt.FEATURES).map((name) => [name, true]));
  try {
    return assembleWith(wabt, text, features);
  } catch (error) {
    // With typed references, wabt does not take the result of `ref.func` for a `funcref`.
    if (!isError(error) || !/funcref.* but got .*\(ref \d/.test(error.message)) throw error;
    return assembleWith(wabt, text, { ...features, function_references: false, gc: false });
  }
}

function assembleWith(wabt: Wabt, text: string, features: Wabt['FEATURES']): Uint8Array<ArrayBuffer> {
  const parsed = wabt.parseWat('wat', new TextEncoder().encode(modernise(text)), features);
  try {
    (parsed as { validate(features: object): void }).validate(features);
    // Asked for names where there are none, wabt writes an empty section.
    const { buffer } = parsed.toBinary({ write_debug_names: text.includes('$') });
    return restoreMemoryIndices(buffer as Uint8Array<ArrayBuffer>, () => parsed.toText({}));
  } finally {
    parsed.destroy();
  }
}

let loading: Promise<Wabt> | undefined;

async function loadWabt(): Promise<Wabt> {
  // The assembler is itself WebAssembly. Where compiling is forbidden, this says so, and wabt would only abort.
  await compileModule(Uint8Array.from(MODULE_HEADER));
  return (await import('./wabt.js')).createWabt() as Promise<Wabt>;
}

/**
 * Assembles and validates WebAssembly text, keeping `$names` for stack traces. It also reads the mnemonics
 * from before WebAssembly 1.0, such as `get_local`. The assembler is loaded by the first call.
 *
 * @param options.file What errors call the text.
 * @throws A `compile` error that gives each line and column.
 *
 * @example
 * const bytes = await wat2wasm('(module (func (export "answer") (result i32) (i32.const 42)))');
 */
export async function wat2wasm(
  source: string | Uint8Array,
  options: { file?: string } = {},
): Promise<Uint8Array<ArrayBuffer>> {
  const text = decodeText(source);
  const mine = (loading ??= loadWabt());
  const wabt = await mine;
  if (loading !== mine) return wat2wasm(source, options);
  try {
    return assemble(wabt, text);
  } catch (error) {
    if (isError(error) && /^\w+ failed:/.test(error.message)) {
      throw new GimsError('compile', explain(error.message, text, options.file));
    }
    // The assembler is itself WebAssembly, and its state is lost once it has crashed.
    loading = undefined;
    const reason = `the text is too large or too deeply nested for the assembler (${messageOf(error)})`;
    throw new GimsError('compile', reason, { cause: error });
  }
}
