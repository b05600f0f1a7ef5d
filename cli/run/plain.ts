// Runs a module by its own signatures, with no contract.
import { failureText } from '../../runtimes/abi/failure-text.js';
import { FAILURE_NAMES, fingerprintsIn } from '../../runtimes/abi/names.js';
import { GimsError } from '../../runtimes/core/errors.js';
import type { Limits } from '../../runtimes/core/limits.js';
import { printable, quoted } from '../../runtimes/core/text.js';
import { ImportObject } from '../../runtimes/store/import-object.js';
import { Instance } from '../../runtimes/store/instance.js';
import { Module } from '../../runtimes/store/module.js';
import { Store } from '../../runtimes/store/store.js';
import type { Wasi } from '../../runtimes/wasi/index.js';
import { InputError } from '../support/command.js';
import { checkArgumentCount, listNames, noSuchFunction } from './errors.js';
import { memberOf, type GivenImports } from './imports-file.js';
import { describeRange, formatReal, parseInteger, parseReal, rangeOf } from './numbers.js';
import type { Call } from './request.js';

type Signature = Record<'params' | 'results', readonly string[]>;

function parseArgument(text: string, type: string, place: string): number | bigint | null {
  const refuse = (expected: string): never => {
    throw new InputError(`${place}: expected ${expected}, got ${quoted(text)}`);
  };
  if (type === 'f32' || type === 'f64')
    return parseReal(text, type) ?? refuse(`a number that fits an ${type}`);
  if (type !== 'i32' && type !== 'i64') return text === 'null' ? null : refuse(`null, the only ${type} here`);
  // A core integer has no sign of its own, so both readings are accepted.
  const bits = type === 'i32' ? 32 : 64;
  const range = { min: rangeOf(bits, true).min, max: rangeOf(bits, false).max };
  const value = BigInt.asIntN(
    bits,
    parseInteger(text, range) ?? refuse(`an ${type}, ${describeRange(range)}`),
  );
  return type === 'i32' ? Number(value) : value;
}

function formatResult(value: unknown, type: string): string {
  if (type === 'f32' || type === 'f64') return formatReal(value as number, type);
  return typeof value === 'number' || typeof value === 'bigint' || value === null
    ? String(value)
    : `<${type}>`;
}

function signatureOf(module: Module, call: Call | undefined): Signature {
  const functions = new Map<string, Signature>();
  for (const { name, type } of module.exports) {
    const isGlue = name === FAILURE_NAMES[0] || fingerprintsIn(name).length > 0;
    if (type.kind === 'function' && !isGlue) functions.set(name, type);
  }
  const signature = functions.get(call?.name ?? '_start');
  if (signature) return signature;
  const names = [...functions.keys()];
  if (call) throw noSuchFunction('module', call.name, names);
  throw new InputError(
    `the module has no _start to run; name a function with --invoke (it has ${listNames(names)})`,
  );
}

/** Only what the module asks for, since the file's objects may hold other things too. */
function importsFor({ imports }: Module, given: GivenImports): ImportObject {
  const found = new ImportObject();
  for (const { module, name } of imports) {
    const member = memberOf(given, module, name);
    if (member !== undefined) found.register(module, [[name, member]]);
  }
  return found;
}

/** The Store API does not ask a guest why it trapped, since its instances live on. This one is about to end. */
function inOwnWords(error: unknown, { name }: Call, { exports, memory }: Instance): unknown {
  if (!(error instanceof GimsError && error.code === 'trap')) return error;
  const text = failureText(() => exports.getFunction(FAILURE_NAMES[0]).call() as number, memory);
  if (!text) return error;
  return new GimsError('trap', `the guest trapped in ${quoted(name)}: ${text}`, { cause: error.cause });
}

/** Makes the call, or runs `_start` if there is none, and gives a line for each result. */
export function runPlain(
  bytes: Uint8Array,
  asked: Call | undefined,
  given: GivenImports,
  limits: Limits,
  wasi: Wasi,
): string[] {
  const module = new Module(new Store(limits), bytes);
  const { params, results } = signatureOf(module, asked);
  const call = asked ?? { name: '_start', args: [] };
  if ([...params, ...results].includes('v128')) {
    throw new InputError(`${quoted(call.name)} takes or returns a v128, which only WebAssembly can pass`);
  }
  checkArgumentCount(call, params);
  const args = params.map((type, index) =>
    parseArgument(call.args[index] ?? '', type, `argument ${index + 1} of ${printable(call.name)}`),
  );

  const instance = new Instance(module, importsFor(module, given).extend(wasi));
  try {
    const result: unknown = instance.exports.getFunction(call.name).call(...args);
    const values = results.length > 1 ? (result as unknown[]) : [result];
    return results.map((type, index) => formatResult(values[index], type));
  } catch (error) {
    throw inOwnWords(error, call, instance);
  } finally {
    instance.close();
  }
}
