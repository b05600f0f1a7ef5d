import { existsSync } from 'node:fs';
import { delimiter, dirname, isAbsolute } from 'node:path';
import { ask, blameChoice, candidates, missingTool } from '../process.js';

/** Two names for one target. A toolchain may have its C library under either. */
const WASI_TARGETS = ['wasm32-wasip1', 'wasm32-wasi'];

export interface Clang {
  readonly clang: string;
  /** The target for which it has wasi-libc, if any. */
  readonly libcTarget: string | undefined;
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

/** The first `clang` that can link for wasm32; one with wasi-libc if there is any. */
export function findClang(): Clang {
  let withoutLibc: string | undefined;
  for (const clang of candidates('clang', 'CLANG')) {
    if (!canLink(clang)) continue;
    const libcTarget = WASI_TARGETS.find((target) => hasLibc(clang, target));
    if (libcTarget) return { clang, libcTarget, advice: '' };
    withoutLibc ??= clang;
  }
  if (withoutLibc) {
    const advice =
      '; it built without a C library, which this installs:\n  apt install wasi-libc libclang-rt-dev-wasm32';
    return { clang: withoutLibc, libcTarget: undefined, advice };
  }
  blameChoice('CLANG', 'link for wasm32: that takes a clang with the target, and lld');
  throw missingTool(
    'building C needs clang and lld, for wasm32',
    'apt install clang lld wasi-libc libclang-rt-dev-wasm32',
    // Homebrew keeps its clang off the path.
    'brew install llvm lld wasi-libc wasi-runtimes && export CLANG="$(brew --prefix llvm)/bin/clang"',
  );
}

/** Clang runs any `wasm-opt` that it finds, and under npm that would be a slow one that some package brought. */
export function pathFor(clang: string): string {
  const folders = (process.env.PATH ?? '')
    .split(delimiter)
    .filter((folder) => !folder.includes('node_modules'));
  return [dirname(clang), ...folders].join(delimiter);
}
