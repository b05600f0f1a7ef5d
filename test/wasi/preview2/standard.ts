// WASI 0.2 as its own WIT files define it, which jco ships. Nothing here depends on the contract that gims has for it.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { componentEmbed } from '@bytecodealliance/jco';
import { Module, Store } from 'gims';
import { ROOT, scratch } from '../../support/project.js';

export const VERSION = '0.2.12';
const STANDARD = join(ROOT, 'node_modules/@bytecodealliance/jco/lib/wit/builtin', VERSION);

/** A WIT folder with `items` in the world `guest`, and all of WASI to refer to. `@V` stands for its version. */
export function worldWith(items: string) {
  const text = `package test:wasi;\nworld guest {\n${items.replaceAll('@V', `@${VERSION}`)}\n}`;
  const folder = scratch({ 'guest.wit': text });
  cpSync(STANDARD, join(folder, 'deps'), { recursive: true });
  return folder;
}

export const EVERYTHING = 'include wasi:cli/imports@V; include wasi:http/imports@V;';

/** A module that imports every function, the unstable ones too, under its `cm32p2` name. */
export const IMPORTS_ALL = await componentEmbed({
  witPath: worldWith(EVERYTHING),
  dummy: true,
  features: { tag: 'all' },
});

/** The same functions, under wit-bindgen's names. */
export const FUNCTIONS = new Module(new Store(), IMPORTS_ALL).imports.map(({ module, name, type }) => ({
  namespace: module.replace(/^cm32p2\|(.*)@0\.2$/, '$1'),
  name: name.replace(/^(.*)_drop$/, '[resource-drop]$1'),
  params: type.params as readonly string[],
  results: type.results as readonly string[],
}));

/** The names in an enum, or in a variant or flags, of the package `wasi-NAME`. */
export function casesOf(packageName: string, type: string) {
  const text = readFileSync(join(STANDARD, `wasi-${packageName}`, 'package.wit'), 'utf8').replace(
    /\/\/.*/g,
    '',
  );
  const body = new RegExp(`(?:enum|variant|flags) ${type} {([^}]*)}`).exec(text)![1];
  return body.split(',').flatMap((each) => /[\w-]+/.exec(each) ?? []);
}
