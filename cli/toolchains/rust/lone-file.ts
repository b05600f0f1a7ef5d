// Cargo commands in the project that gims keeps for a lone file.
import { join } from 'node:path';
import { readInput } from '../../support/files.js';
import { candidates, exitCodeOf, type RunOptions } from '../process.js';
import type { Source } from '../toolchain.js';
import { cargoBuild, cargoEnvironment } from './cargo.js';
import { demangled } from './demangle.js';
import { findRust, needRust, noRust, usualTargets, type Rust } from './find.js';
import { isRustProgram, manifestOf, ownManifest, writeProject } from './manifest.js';
import { fetchWithNewerCargo } from './old-cargo.js';

const targetsFor = (source: Source): string[] => usualTargets(isRustProgram(source), ownManifest(source));

const rustVersionFor = (source: Source): string | undefined =>
  findRust(targetsFor(source), source.cache)?.version;

const inProjectOf = ({ cache }: Source, rust: Rust | undefined): RunOptions => ({
  cwd: cache,
  env: cargoEnvironment(join(cache, 'target'), rust),
});

export async function buildLoneFile(source: Source): Promise<Uint8Array<ArrayBuffer>> {
  const rust = needRust(targetsFor(source), source.cache);
  const options = { ...inProjectOf(source, rust), rename: writeProject(source, rust.version) };
  return demangled(readInput(await cargoBuild(rust, [], options, () => source.cache)));
}

export function manifestFor(source: Source): string {
  return manifestOf(source, rustVersionFor(source));
}

/** Runs any Cargo command in a lone file's project, and gives its exit code. */
export async function runCargo(source: Source, args: readonly string[]): Promise<number> {
  const rename = writeProject(source, rustVersionFor(source));
  const target = args.map((arg) => /^(?:--target=)?(wasm32-[\w-]+)$/.exec(arg)?.[1]).find(Boolean);
  const rust = target ? needRust([target], source.cache) : undefined;
  const cargo = rust?.cargo ?? candidates('cargo')[0];
  if (!cargo) throw noRust();
  const options = { ...inProjectOf(source, rust), rename };
  const config = rust ? await fetchWithNewerCargo(rust, options, () => source.cache) : [];
  return exitCodeOf(cargo, [...config, ...args], {
    ...options,
    onOutput: (line) => console.log(rename(line)),
  });
}
