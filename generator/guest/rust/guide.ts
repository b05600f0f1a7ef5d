import type { Contract } from '../../../spec/model.js';
import type { Guide } from '../guide.js';
import { templatesBeside } from '../templates.js';
import { crateName } from './names.js';

export const guideTo = (contract: Contract): Guide => ({
  language: 'Rust',
  needs: 'Rust 1.63 or later, with its `wasm32-unknown-unknown` target',
  packages: [],
  declarations: 'src/bindings.rs',
  build: ['cargo build --release --target wasm32-unknown-unknown'],
  output: `target/wasm32-unknown-unknown/release/${crateName(contract)}.wasm`,
});

export const greeter = (): string => templatesBeside(import.meta.url)('greeter', {});
