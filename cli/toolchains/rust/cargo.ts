// Runs `cargo build`, and finds the module that it made.
import { InputError } from '../../support/command.js';
import { candidates, outputOf, type RunOptions } from '../process.js';
import type { Rust } from './find.js';
import { fetchWithNewerCargo } from './old-cargo.js';

/**
 * Cargo tells crates apart by their names and their paths within a workspace, and judges freshness by time. Two
 * workspaces that shared a `targetFolder` would be given each other's code.
 */
export function cargoEnvironment(targetFolder: string, rust?: Rust): Record<string, string> {
  const { env, stderr } = process;
  // A relative `RUSTC` would mean something else in Cargo's folder.
  const rustc = rust?.rustc ?? (env.RUSTC && candidates('rustc', 'RUSTC')[0]);
  return {
    CARGO_TARGET_DIR: targetFolder,
    CARGO_BUILD_BUILD_DIR: targetFolder,
    CARGO_TERM_COLOR: env.CARGO_TERM_COLOR ?? (stderr.isTTY && !env.NO_COLOR ? 'always' : 'never'),
    CARGO_RESOLVER_INCOMPATIBLE_RUST_VERSIONS: env.CARGO_RESOLVER_INCOMPATIBLE_RUST_VERSIONS ?? 'fallback',
    ...(rustc && { RUSTC: rustc }),
  };
}

/** Builds the crate that the flags in `selection` pick, and gives its module's path. */
export async function cargoBuild(
  rust: Rust,
  selection: readonly string[],
  options: RunOptions,
  cache: () => string,
): Promise<string> {
  const config = await fetchWithNewerCargo(rust, options, cache);
  const flags = ['--release', '--target', rust.target, '--message-format=json-render-diagnostics'];
  const messages = await outputOf(rust.cargo, [...config, 'build', ...selection, ...flags], options);
  const files = messages
    .split('\n')
    .filter((line) => line.startsWith('{"reason":"compiler-artifact"'))
    .flatMap((line) => (JSON.parse(line) as { filenames: string[] }).filenames);
  // A dependency may be a module too, but it is built before the crate that needs it.
  const module = files.findLast((file) => file.endsWith('.wasm'));
  if (!module)
    throw new InputError('Cargo built no module; a library needs `crate-type = ["cdylib"]` under [lib]');
  return module;
}
