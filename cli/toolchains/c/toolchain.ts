import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { memoryFlags } from '../../../generator/guest/shared/lld.js';
import { readInput } from '../../support/files.js';
import { syncFiles, whenStale } from '../cache.js';
import { runTool } from '../process.js';
import type { Toolchain } from '../toolchain.js';
import { findClang, pathFor } from './clang.js';
import { runMake } from './make.js';

/** The files that a Make rule from `clang -MD` depends on. */
function inputsIn(rule: string): string[] {
  const words = rule.slice(rule.indexOf(': ') + 2).match(/(?:\\[ #]|[^\s\\]|\\(?!\r?\n))+/g) ?? [];
  return words.map((word) => resolve(word.replace(/\\([ #])/g, '$1').replaceAll('$$', '$')));
}

export const toolchain: Toolchain = {
  async buildProject(cwd) {
    const path = await runMake(cwd, findClang());
    return { bytes: readInput(path), path };
  },

  async buildFile({ path, text, cache, contract, glue }) {
    const { clang, libcTarget, advice } = findClang();
    const files = glue.filter((file) => /^(bindings|freestanding)\./.test(file.path));
    syncFiles(cache, files);
    const isProgram = !contract && /^[ \t]*int\s+main\s*\(/m.test(text);
    const output = join(cache, 'module.wasm');
    const rule = join(cache, 'module.d');
    const args = [
      ...(libcTarget ? [`--target=${libcTarget}`] : ['--target=wasm32', '-nostdlib', '-Wl,--no-entry']),
      ...(libcTarget && !isProgram ? ['-mexec-model=reactor'] : []),
      // With no contract to name the exports, each function that is not static is one.
      ...(contract || isProgram ? [] : ['-fvisibility=default', '-Wl,--export-dynamic']),
      [
        '-Wl,--stack-first,-zstack-size=131072,--strip-debug',
        ...(contract ? memoryFlags(contract, 'C').flags : []),
      ].join(),
      // With bulk memory, clang 14 crashes on a thread-local such as `errno` in any other model.
      ...['-mbulk-memory', '-ftls-model=local-exec'],
      ...['-O2', '-flto', '-Wall', '-I', cache, '-MD', '-MF', rule, '-o', output],
      ...files.filter((file) => file.path.endsWith('.c')).map((file) => join(cache, file.path)),
      // Last, since each source overwrites the list of inputs.
      /^[-@]/.test(path) ? `./${path}` : path,
    ];
    await whenStale(output, JSON.stringify([clang, args, files]), async () => {
      await runTool(
        clang,
        [...(process.stderr.isTTY ? ['-fcolor-diagnostics'] : []), ...args],
        { cwd: '.', env: { PATH: pathFor(clang) } },
        advice,
      );
      return [clang, ...inputsIn(readFileSync(rule, 'utf8'))];
    });
    return readInput(output);
  },
};
