import type { Contract } from '../../../spec/model.js';
import type { Guide } from '../guide.js';
import { templatesBeside } from '../templates.js';
import { Names } from './names.js';

export const guideTo = (contract: Contract): Guide => ({
  language: 'C or C++',
  needs: 'make, clang 14 or later, lld and wasi-libc',
  packages: [],
  declarations: 'bindings.h',
  build: ['make'],
  output: `${new Names(contract).prefix}.wasm`,
});

export const greeter = (contract: Contract): string =>
  templatesBeside(import.meta.url)('greeter', { name: new Names(contract).prefix });
