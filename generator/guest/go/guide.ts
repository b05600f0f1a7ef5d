import type { Contract } from '../../../spec/model.js';
import { kebabCase } from '../../../spec/names.js';
import type { Guide } from '../guide.js';
import { templatesBeside } from '../templates.js';

export function guideTo(contract: Contract): Guide {
  const output = `${kebabCase(contract.name)}.wasm`;
  return {
    language: 'Go',
    needs: 'Go 1.24 or later',
    packages: [],
    declarations: 'gims/contract.go',
    build: [`GOOS=wasip1 GOARCH=wasm go build -buildmode=c-shared -o ${output}`],
    output,
  };
}

export const greeter = (): string => templatesBeside(import.meta.url)('greeter', {});
