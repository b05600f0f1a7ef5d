// The guests of the resources contract that stand on wit-bindgen's glue instead of ours.
import { cpSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Wasi } from 'gims/wasi';
import { LEAN } from '../../conformance/guests/rust.js';
import type { Guest } from '../../conformance/suite.js';
import { mustRun, scratch } from '../../support/project.js';
import { tool } from '../../support/toolchains.js';
import { buildWithWitBindgen, witOf } from '../support.js';
import { contractWithinWit } from './contract.js';

const source = (path: string) => fileURLToPath(new URL(path, import.meta.url));

export const WIT_BINDGEN_C: Guest = {
  options: () => ({ wasi: new Wasi() }),
  build: async () =>
    buildWithWitBindgen(await witOf(contractWithinWit(), 'resources'), 'resources', source('guest.c')),
};

/** wit-bindgen 0.63's Rust does not compile for an export that takes a list of the host's borrows. */
export const BEYOND_RUST = { exports: ['relay_lent', 'sum_tokens'], scenarios: ['takes lists of borrows'] };

export const WIT_BINDGEN_RUST: Guest = {
  async build() {
    const cwd = scratch();
    cpSync(source('rust'), cwd, { recursive: true });
    const wit = await witOf(contractWithinWit(BEYOND_RUST.exports), 'resources');
    mustRun(tool('wit-bindgen'), ['rust', wit, '--default-bindings-module', 'crate::resources'], { cwd });
    const rustc = tool('a new Rust for wasm32');
    const env = { ...process.env, RUSTC: rustc, CARGO_TARGET_DIR: 'target', ...LEAN };
    const args = ['build', '--target', 'wasm32-unknown-unknown'];
    mustRun(join(dirname(rustc), 'cargo'), args, { cwd, env });
    return join(cwd, 'target/wasm32-unknown-unknown/debug/guest.wasm');
  },
};
