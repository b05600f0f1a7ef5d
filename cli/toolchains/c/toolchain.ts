import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readMakefile } from '../../../generator/guest/c/makefile.js';
import { memoryFlags } from '../../../generator/guest/shared/lld.js';
import { readInput } from '../../support/files.js';
import { cacheFor, syncFiles, textIfAny } from '../cache.js';
import { candidates, missingTool } from '../process.js';
import type { Toolchain } from '../toolchain.js';
import { findClang, isCpp } from './clang.js';
import { compile } from './compile.js';
import { runMake } from './make.js';

const isSource = (path: string): boolean => path.endsWith('.c') || isCpp(path);

export const toolchain: Toolchain = {
  async buildProject(folder) {
    const names = readdirSync(folder).filter((name) => isSource(name) && !name.startsWith('.'));
    const sources = names.sort().map((name) => join(folder, name));
    const clang = findClang(folder, sources.some(isCpp));
    const [make] = candidates('make');
    if (make) {
      const path = await runMake(make, folder, clang);
      return { bytes: readInput(path), path };
    }
    const settings = readMakefile(textIfAny(join(folder, 'Makefile')) ?? '');
    if (!settings) throw missingTool('building with a Makefile of your own needs make', 'apt install make');
    const job = {
      sources,
      cache: cacheFor(folder),
      kind: 'plug-in',
      memoryFlags: settings.memoryFlags,
    } as const;
    return { bytes: await compile(clang, job), path: join(folder, `${settings.name}.wasm`) };
  },

  buildFile({ path, text, cache, contract, glue }) {
    const clang = findClang(dirname(path), isCpp(path));
    const files = glue.filter((file) => /^(bindings|freestanding)\./.test(file.path));
    syncFiles(cache, files);
    return compile(clang, {
      sources: [...files.map((file) => join(cache, file.path)).filter(isSource), path],
      cache,
      kind: contract ? 'plug-in' : /^[ \t]*int\s+main\s*\(/m.test(text) ? 'program' : 'library',
      memoryFlags: contract ? memoryFlags(contract, 'C').flags : [],
    });
  },
};
