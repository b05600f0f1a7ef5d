// An old Cargo, such as Debian's, clones the registry's whole index and picks crates too new for its compiler.
// If there is a newer one, that fetches the dependencies.
import { join, relative } from 'node:path';
import { InputError } from '../../support/command.js';
import { writeAll } from '../../support/files.js';
import { textIfAny, whenStale } from '../cache.js';
import { ask, candidates, minorVersion, outputOf, type RunOptions } from '../process.js';
import type { Rust } from './find.js';
import { METADATA, type Workspace } from './workspace.js';

/** The first Cargo that picks versions of dependencies by the compiler that must build them. */
const RESOLVES_BY_RUST_VERSION = 84;
const READS_LOCK_VERSION_4 = 78;
/** Version 4 differs from 3 only in how it escapes the address of a Git branch. */
const LOCK_VERSION_4 = /^version = 4$/m;

const tooOld = ({ version, target }: Rust): string =>
  `Rust ${version} is the first here that has the ${target} target`;

function assertLockIsReadable(lock: string, rust: Rust): void {
  if (!LOCK_VERSION_4.test(textIfAny(lock) ?? '')) return;
  throw new InputError(
    `${tooOld(rust)}, and its Cargo cannot read ${relative('.', lock)}. Change \`version = 4\` to ` +
      `\`version = 3\` there, and put \`rust-version = "${rust.version}"\` under [package] so that it stays so`,
  );
}

function makeLockReadable(lock: string): void {
  const text = textIfAny(lock) ?? '';
  if (LOCK_VERSION_4.test(text))
    writeAll([{ path: lock, content: text.replace(LOCK_VERSION_4, 'version = 3') }]);
}

/** Gives the flags that make `rust.cargo` use what a newer Cargo has fetched, if it needs that. */
export async function fetchWithNewerCargo(
  rust: Rust,
  options: RunOptions,
  cache: () => string,
): Promise<string[]> {
  const versionOf = (cargo: string): number => minorVersion(ask(cargo, ['--version'], options));
  const version = versionOf(rust.cargo);
  if (version >= RESOLVES_BY_RUST_VERSION) return [];
  const newer = candidates('cargo').find((cargo) => versionOf(cargo) >= RESOLVES_BY_RUST_VERSION);
  if (!newer) return [];

  // Asked of the old Cargo, so that nothing is written for a project that it cannot build.
  const advice =
    `; ${tooOld(rust)}. If the project is too new for it, set \`edition = "2021"\` in Cargo.toml, or run` +
    `\n  rustup target add ${rust.target}`;
  const { packages, workspace_root } = JSON.parse(
    await outputOf(rust.cargo, METADATA, options, advice),
  ) as Workspace;
  const lock = join(workspace_root, 'Cargo.lock');
  const needsOldLock = version < READS_LOCK_VERSION_4;
  if (needsOldLock) assertLockIsReadable(lock, rust);
  const dependencies = packages.flatMap((each) => each.dependencies);
  if (dependencies.length === 0) return [];

  const config = join(cache(), 'vendor.toml');
  await whenStale(config, newer, async () => {
    const args = ['vendor', '--respect-source-config', join(cache(), 'vendor')];
    try {
      writeAll([{ path: config, content: await outputOf(newer, args, options) }]);
    } finally {
      if (needsOldLock) makeLockReadable(lock);
    }
    const folders = [workspace_root, ...dependencies.flatMap(({ path }) => path ?? [])];
    return [
      lock,
      ...packages.map((each) => each.manifest_path),
      ...folders.map((each) => join(each, 'Cargo.toml')),
    ];
  });
  return ['--config', config];
}
