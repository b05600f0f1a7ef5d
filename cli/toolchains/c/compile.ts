// Compiles and links C and C++ as the generated Makefile does.
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readModule } from '../../../runtimes/wasm/reader.js';
import { InputError } from '../../support/command.js';
import { readInput } from '../../support/files.js';
import { whenStale } from '../cache.js';
import { runTool } from '../process.js';
import { isCpp, pathFor, type Clang } from './clang.js';

export interface Job {
  readonly sources: readonly string[];
  /** Holds all that the build makes, and perhaps headers. */
  readonly cache: string;
  /** A plug-in exports what its glue does, and a library each function that is not static. */
  readonly kind: 'plug-in' | 'library' | 'program';
  readonly memoryFlags: readonly string[];
}

/** The files that a Make rule from `clang -MD` depends on. */
function inputsIn(rule: string): string[] {
  const words = rule.slice(rule.indexOf(': ') + 2).match(/(?:\\[ #]|[^\s\\]|\\(?!\r?\n))+/g) ?? [];
  return words.map((word) => resolve(word.replace(/\\([ #])/g, '$1').replaceAll('$$', '$')));
}

/** With bulk memory, clang 14 crashes on a thread-local such as `errno` in any other model. */
const COMMON_FLAGS = ['-mbulk-memory', '-ftls-model=local-exec', '-O2', '-flto'];

function run(
  { command: [program, ...prefix], libcTarget, advice }: Clang,
  args: readonly string[],
): Promise<void> {
  const colour = process.stderr.isTTY ? ['-fcolor-diagnostics'] : [];
  const flags = [`--target=${libcTarget ?? 'wasm32'}`, ...COMMON_FLAGS, ...colour];
  const options = { cwd: '.', env: { PATH: pathFor(program) }, name: 'clang' };
  return runTool(program, [...prefix, ...flags, ...args], options, advice);
}

/** Gives the files that the compiler read. */
async function compileSource(
  clang: Clang,
  { cache, kind }: Job,
  source: string,
  object: string,
): Promise<string[]> {
  const rule = `${object}.d`;
  await run(clang, [
    ...(kind === 'library' ? ['-fvisibility=default'] : []),
    ...(isCpp(source) ? ['-std=gnu++20', '-fno-exceptions'] : []),
    ...['-Wall', '-I', cache, '-MD', '-MF', rule, '-o', object, '-c'],
    /^[-@]/.test(source) ? `./${source}` : source,
  ]);
  return inputsIn(readFileSync(rule, 'utf8'));
}

/** To export all that is visible would take in every template and the C++ library, so a trial link finds the names. */
async function cppExportFlags(
  clang: Clang,
  { sources, cache }: Job,
  objects: readonly string[],
): Promise<string[]> {
  const trial = join(cache, 'trial.wasm');
  await run(clang, [
    '-nostdlib',
    '-Wl,--no-entry,--export-dynamic,--allow-undefined',
    ...objects,
    '-o',
    trial,
  ]);
  const names = readModule(readInput(trial))
    .exports.filter(({ name, type }) => type.kind === 'function' && !/^_[Z_]|,/.test(name))
    .map(({ name }) => name);
  if (names.length === 0)
    throw new InputError(
      `${sources.join(', ')} exports nothing; put extern "C" before each function to export`,
    );
  return names.map((name) => `-Wl,--export-if-defined=${name}`);
}

async function link(clang: Clang, job: Job, objects: readonly string[], output: string): Promise<void> {
  const { libcTarget, hasLibcxx } = clang;
  const { sources, kind, memoryFlags } = job;
  const hasCpp = sources.some(isCpp);
  let exportFlags: string[] = [];
  if (kind === 'library')
    exportFlags = hasCpp ? await cppExportFlags(clang, job, objects) : ['-Wl,--export-dynamic'];
  await run(clang, [
    ...(libcTarget ? [] : ['-nostdlib', '-Wl,--no-entry']),
    ...(libcTarget && kind !== 'program' ? ['-mexec-model=reactor'] : []),
    ['-Wl,--stack-first,-zstack-size=131072,--strip-debug', ...memoryFlags].join(),
    ...exportFlags,
    ...objects,
    ...(hasCpp && hasLibcxx ? ['-lc++', '-lc++abi'] : []),
    ...['-o', output],
  ]);
}

export async function compile(clang: Clang, job: Job): Promise<Uint8Array<ArrayBuffer>> {
  const output = join(job.cache, 'module.wasm');
  const objectOf = (source: string): string => join(job.cache, `${job.sources.indexOf(source)}.o`);
  await whenStale(output, JSON.stringify([clang, job]), async () => {
    // This file is among them, since it holds the flags.
    const inputs = [...clang.command, fileURLToPath(import.meta.url)];
    for (const source of job.sources)
      inputs.push(...(await compileSource(clang, job, source, objectOf(source))));
    await link(clang, job, job.sources.map(objectOf), output);
    return inputs;
  });
  return readInput(output);
}
