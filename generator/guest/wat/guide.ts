import type { Contract } from '../../../spec/model.js';
import { kebabCase } from '../../../spec/names.js';
import type { Guide } from '../guide.js';
import { templatesBeside } from '../templates.js';
import { glueFields, glueOf } from './glue.js';

export function guideTo(contract: Contract): Guide {
  const output = `${kebabCase(contract.name)}.wasm`;
  const flags = glueOf(contract).hasSeveralMemories ? ' --enable-multi-memory' : '';
  return {
    language: 'WAT',
    needs: '`wat2wasm`, from WABT',
    packages: [],
    declarations: 'skeleton.wat',
    build: [`wat2wasm${flags} guest.wat -o ${output}`],
    output,
  };
}

export const greeter = (contract: Contract): string =>
  templatesBeside(import.meta.url)('greeter', { glue: glueFields(contract, true) });
