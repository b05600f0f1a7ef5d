import type { Contract } from '../../../spec/model.js';
import type { Output } from '../../output.js';
import { filesBeside } from '../templates.js';
import { apiFile } from './api.js';
import { glueFile } from './glue.js';
import { linksOf } from './links.js';
import { starterOf } from './starter.js';

export { greeter, guideTo } from './guide.js';

const files = filesBeside(import.meta.url);

const GLUE = { 'gims/links.json': 'links', 'gims/check.ts': 'check', 'gims/.globals.d.ts': 'globals' };
const STARTERS = { 'package.json': 'package', 'tsconfig.json': 'tsconfig', '.gitignore': 'gitignore' };

export function generateGuest(contract: Contract): Output {
  const { links, diagnostics } = linksOf(contract);
  const rows = (items: readonly unknown[]): string[] => items.map((item) => JSON.stringify(item));
  const view = {
    name: contract.name,
    imports: rows(links.imports),
    exports: rows(links.exports),
    fingerprints: rows(links.fingerprints),
  };
  const starter = {
    path: 'src/index.ts',
    text: `${starterOf(contract)}\n`,
    starter: true,
    replacedBy: /^index\.(mts|js|mjs)$/,
  };
  return {
    diagnostics,
    files: [apiFile(contract), glueFile(contract), ...files(view, GLUE, STARTERS), starter],
  };
}
