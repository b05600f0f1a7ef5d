// Finds a Rust that can build for wasm32.
import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../../support/command.js';
import { ask, blameChoice, candidates, minorVersion, missingTool } from '../process.js';
import { tableIn, type Table } from './toml.js';

export interface Rust {
  readonly rustc: string;
  readonly cargo: string;
  readonly target: string;
  readonly version: string;
}

/** A program needs WASI, whose target has had two names. A library's `manifest` can ask for it. */
export function usualTargets(isProgram: boolean, manifest: Table): string[] {
  const { wasi = false, ...unknown } = ['package', 'metadata', 'gims'].reduce(tableIn, manifest);
  if (typeof wasi !== 'boolean' || Object.keys(unknown).length > 0)
    throw new InputError("Cargo's [package.metadata.gims] takes only `wasi = true` or `wasi = false`");
  return isProgram || wasi ? ['wasm32-wasip1', 'wasm32-wasi'] : ['wasm32-unknown-unknown'];
}

/** The first `rustc` that has one of `targets`, which need not be the first on the path. */
export function findRust(targets: readonly string[], cwd: string): Rust | undefined {
  for (const rustc of candidates('rustc', 'RUSTC')) {
    const target = targets.find((each) =>
      existsSync(ask(rustc, ['--print', 'target-libdir', '--target', each], { cwd })),
    );
    const cargos = candidates('cargo');
    // A Cargo passes flags that only a compiler of its own age knows.
    const cargo = cargos.find((each) => dirname(each) === dirname(rustc)) ?? cargos[0];
    if (target && cargo)
      return { rustc, cargo, target, version: `1.${minorVersion(ask(rustc, ['--version'], { cwd }))}` };
  }
  return undefined;
}

export function noRust(target = 'wasm32-unknown-unknown'): InputError {
  const rustup = `rustup target add ${target}`;
  if (candidates('rustup').length > 0) return missingTool(`no Rust here has the ${target} target`, rustup);
  const debian = 'apt install cargo libstd-rust-dev-wasm32';
  return missingTool(
    `building Rust needs Cargo and the ${target} target`,
    debian,
    `${rustup}   # after installing rustup`,
  );
}

export function needRust(targets: readonly string[], cwd: string): Rust {
  const rust = findRust(targets, cwd);
  if (rust) return rust;
  if (candidates('cargo').length > 0) blameChoice('RUSTC', `build for ${targets[0]}`);
  throw noRust(targets[0]);
}
