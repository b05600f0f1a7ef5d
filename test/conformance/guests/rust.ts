import { cpSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { mustRun, ROOT } from '../../support/project.js';
import { wasmCargo } from '../../support/toolchains.js';
import type { Guest } from '../suite.js';

/** No test reads debug information or builds often enough to gain from a cache. */
export const LEAN = { CARGO_INCREMENTAL: '0', CARGO_PROFILE_DEV_DEBUG: 'false' };

/** Builds a Rust project with its ordinary command, refusing any warning, and returns the module's path. */
export function buildRust(project: string, crate: string, profile: 'release' | 'debug' = 'release') {
  const { cargo, env } = wasmCargo();
  const args = ['build', '--offline', '--target', 'wasm32-unknown-unknown'];
  mustRun(cargo, profile === 'release' ? [...args, '--release'] : args, {
    cwd: project,
    env: { ...env, RUSTFLAGS: '-D warnings', CARGO_TARGET_DIR: 'target', ...LEAN },
  });
  return join(project, 'target/wasm32-unknown-unknown', profile, `${crate}.wasm`);
}

/** The Rust guest of the contract with this name. */
export const rustGuest = (name: 'conformance' | 'extras' | 'ledger' | 'resources'): Guest => ({
  language: 'rust',
  build(project) {
    cpSync(join(ROOT, 'test/conformance/guests/rust'), join(project, 'src'), { recursive: true });
    renameSync(join(project, `src/${name}.rs`), join(project, 'src/lib.rs'));
    return buildRust(project, name);
  },
});
