import type { Contract } from '../../../spec/model.js';
import type { Guide } from '../guide.js';
import { templatesBeside } from '../templates.js';

export const guideTo = (contract: Contract): Guide => ({
  language: 'TypeScript',
  needs: 'Node and gims',
  packages: ['componentize-qjs', 'esbuild'],
  declarations: 'gims/index.ts',
  build: ['npm install', 'npm run build'],
  output: `build/${contract.name}.wasm`,
});

export const greeter = (): string => templatesBeside(import.meta.url)('greeter', {});
