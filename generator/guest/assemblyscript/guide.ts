import type { Contract } from '../../../spec/model.js';
import { kebabCase } from '../../../spec/names.js';
import type { Guide } from '../guide.js';
import { templatesBeside } from '../templates.js';

export const guideTo = (contract: Contract): Guide => ({
  language: 'AssemblyScript',
  needs: 'Node',
  packages: ['assemblyscript'],
  declarations: 'assembly/gims/index.ts',
  build: ['npm install', 'npm run build'],
  output: `build/${kebabCase(contract.name)}.wasm`,
});

export const greeter = (): string => templatesBeside(import.meta.url)('greeter', {});
