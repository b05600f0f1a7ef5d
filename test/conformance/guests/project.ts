import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { generate } from 'gims/generator';
import { scratch } from '../../support/project.js';

/** Writes a contract's text to a new folder, and returns its path. */
export const contractFile = (text: string) => join(scratch({ 'contract.yaml': text }), 'contract.yaml');

export const witFile = (text: string) => join(scratch({ 'world.wit': text }), 'world.wit');

/** Generates one guest project in this process, beside its bindings. Give `out` again to regenerate. */
export async function guestProject(contract: string, language: string, out = join(scratch(), 'dist')) {
  const { folder, warnings } = await generate(contract, { out, guests: [language], js: true });
  const bindings = await import(`${pathToFileURL(join(folder, 'index.js')).href}?${process.hrtime.bigint()}`);
  return { out, project: join(folder, 'guest', language), bindings, warnings };
}

/** The text of every file under `folder` whose name ends in `extension`. */
export function sourcesIn(folder: string, extension: string) {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith(extension))
    .map((path) => readFileSync(join(folder, path), 'utf8'))
    .join('\n');
}
