// What `gims init --guest` puts beside the contract: bindings, a guest that works, and a host that calls it.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Guide } from '../../generator/guest/guide.js';
import { guestBackEnd, type GuestLanguage } from '../../generator/guest/registry.js';
import { render } from '../generate/render.js';
import { InputError } from '../support/command.js';
import type { LoadedContract } from '../support/contract.js';
import { foldersUpFrom, isFile } from '../support/files.js';
import { shellWord } from '../support/shell.js';
import { textIfAny } from '../toolchains/cache.js';
import { LANGUAGES } from '../toolchains/languages.js';
import type { Step } from './steps.js';

const GIMS_FOLDER = fileURLToPath(new URL('../../..', import.meta.url));

export interface Project {
  readonly files: readonly { path: string; content: string }[];
  /** The two that are the user's to edit. */
  readonly guest: string;
  readonly host: string;
  readonly steps: readonly Step[];
  /** What to run after a change to the contract. */
  readonly regenerate: string;
}

function hostOf(name: string): string {
  return `import { Wasi } from 'gims/wasi';
import { load } from './bindings/${name}/index.js';

// What the contract says that the host provides.
const imports = { host: { log: (message) => console.log(\`the guest says: \${message}\`) } };

const plugin = await load(new URL('${name}.wasm', import.meta.url), imports, {
  // The guest may print and read the clock, but it sees no files.
  wasi: new Wasi({ stdout: 'inherit', stderr: 'inherit' }),
  // A call that runs more instructions than this is stopped.
  gas: 1_000_000_000,
});

console.log(plugin.exports.greet({ name: 'Ada', age: 36 }));
`;
}

/** Whether Node takes a `.js` file in `folder` for an ES module. */
function holdsModules(folder: string): boolean {
  const manifest = foldersUpFrom(folder)
    .map((each) => join(each, 'package.json'))
    .find(isFile);
  return manifest !== undefined && /"type"\s*:\s*"module"/.test(textIfAny(manifest) ?? '');
}

function findsGims(folder: string): boolean {
  try {
    return Boolean(createRequire(resolve(folder, 'package.json')).resolve('gims/wasi'));
  } catch {
    return false;
  }
}

/** The steps that install what the project needs and does not have. */
function installSteps(folder: string, { packages, language }: Guide): Step[] {
  const places = [...foldersUpFrom(folder), ...foldersUpFrom(GIMS_FOLDER)];
  const missing = packages.filter(
    (name) => !places.some((each) => existsSync(join(each, 'node_modules', name))),
  );
  const steps: Step[] = [];
  if (!findsGims(folder))
    steps.push([`npm install ${shellWord(resolve(GIMS_FOLDER))}`, 'the host imports gims']);
  if (missing.length > 0)
    steps.push([`npm install --save-dev ${missing.join(' ')}`, `gims builds ${language} with this`]);
  return steps;
}

/** Writes nothing, and refuses to go on if anything of the user's is in the way. */
export async function planProject(
  loaded: LoadedContract,
  folder: string,
  language: GuestLanguage,
): Promise<Project> {
  const { contract, file } = loaded;
  const bindings = join(folder, 'bindings', contract.name);
  const project = join(bindings, 'guest', language);
  const guest = join(project, LANGUAGES[language].starter);
  const host = join(folder, 'host.mjs');
  const module = join(folder, `${contract.name}.wasm`);
  const obstacle = [file, host, bindings, module].find((path) => existsSync(path));
  if (obstacle !== undefined)
    throw new InputError(`${obstacle} already exists, and init never overwrites; start in a new folder`);

  const backEnd = await guestBackEnd(language);
  const guide = backEnd.guideTo(contract);
  const generated = await render(loaded, { guests: [language], js: true });
  const files = new Map(generated.files.map(({ path, text }) => [join(bindings, path), text]));
  files.set(guest, backEnd.greeter(contract)).set(host, hostOf(contract.name));
  // The user's own package.json stays as it is, since their other files may be CommonJS.
  if (!holdsModules(folder)) files.set(join(bindings, 'package.json'), '{ "type": "module" }\n');

  const out = folder === '.' ? '' : ` -o ${shellWord(join(folder, 'bindings'))}`;
  return {
    files: [...files].map(([path, content]) => ({ path, content })),
    guest,
    host,
    steps: [
      ...installSteps(folder, guide),
      [`gims build ${shellWord(project)} -o ${shellWord(module)}`, 'builds the guest'],
      [`node ${shellWord(host)}`, 'calls it'],
    ],
    regenerate: `gims gen ${shellWord(file)}${out} --js --guest ${language}`,
  };
}
