import { existsSync } from 'node:fs';
import { delimiter, dirname, isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import { peerIfAny } from '../../support/peer.js';
import { ask, blameChoice, candidates, missingTool } from '../process.js';

/** Two names for one target. A toolchain may have its C library under either. */
const WASI_TARGETS = ['wasm32-wasip1', 'wasm32-wasi'];

const NPM_CLANG = '@yowasp/clang';

export const isCpp = (path: string): boolean => path.endsWith('.cpp');

export interface Clang {
  /** The program, and the arguments that come before clang's own. */
  readonly command: readonly [string, ...string[]];
  /** The target for which it has wasi-libc, if any. */
  readonly libcTarget: string | undefined;
  /** Whether it has the C++ library too. It is looked for only if there is C++ to build. */
  readonly hasLibcxx: boolean;
  /** What to add to a failure. */
  readonly advice: string;
}

/** Clang prints a bare name, or a guess, for a file that it does not find. */
function hasFile(clang: string, target: string, printFlag: string): boolean {
  const path = ask(clang, [`--target=${target}`, printFlag]);
  return isAbsolute(path) && existsSync(path);
}

const canLink = (clang: string): boolean =>
  ask(clang, ['--print-targets']).includes('wasm32') && hasFile(clang, 'wasm32', '-print-prog-name=wasm-ld');

const hasLibc = (clang: string, target: string): boolean =>
  hasFile(clang, target, '-print-file-name=crt1-reactor.o') &&
  hasFile(clang, target, '-print-libgcc-file-name');

const builtWithout = (library: string, packages: string): string =>
  `; it built without a ${library} library, which this installs:\n  apt install ${packages}`;

/** The first `clang` that can link for wasm32, preferring one with the libraries; or else the one from npm. */
export function findClang(folder: string, needsCpp: boolean): Clang {
  let withoutLibcxx: Clang | undefined;
  let withoutLibc: Clang | undefined;
  for (const clang of candidates('clang', 'CLANG')) {
    if (!canLink(clang)) continue;
    const libcTarget = WASI_TARGETS.find((target) => hasLibc(clang, target));
    const hasLibcxx = needsCpp && !!libcTarget && hasFile(clang, libcTarget, '-print-file-name=libc++.a');
    const found = { command: [clang], libcTarget, hasLibcxx } as const;
    if (!libcTarget)
      withoutLibc ??= { ...found, advice: builtWithout('C', 'wasi-libc libclang-rt-dev-wasm32') };
    else if (needsCpp && !hasLibcxx)
      withoutLibcxx ??= { ...found, advice: builtWithout('C++', 'libc++-dev-wasm32') };
    else return { ...found, advice: '' };
  }
  const lesser = withoutLibcxx ?? withoutLibc;
  if (lesser) return lesser;
  blameChoice('CLANG', 'link for wasm32: that takes a clang with the target, and lld');

  const bundle = peerIfAny(NPM_CLANG, undefined, folder);
  if (bundle) {
    const standIn = fileURLToPath(new URL('npm-clang.js', import.meta.url));
    return {
      command: [process.execPath, standIn, bundle],
      libcTarget: 'wasm32-wasip1',
      hasLibcxx: true,
      advice: '',
    };
  }
  throw missingTool(
    'building C needs clang and lld, for wasm32',
    'apt install clang lld wasi-libc libclang-rt-dev-wasm32',
    // Homebrew keeps its clang off the path.
    'brew install llvm lld wasi-libc wasi-runtimes && export CLANG="$(brew --prefix llvm)/bin/clang"',
    `npm install --save-dev ${NPM_CLANG}   # on any system, but slower`,
  );
}

/** Clang runs any `wasm-opt` that it finds, and under npm that would be a slow one that some package brought. */
export function pathFor(clang: string): string {
  const folders = (process.env.PATH ?? '')
    .split(delimiter)
    .filter((folder) => !folder.includes('node_modules'));
  return [dirname(clang), ...folders].join(delimiter);
}
