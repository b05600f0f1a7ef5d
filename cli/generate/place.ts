// Decides what to write, given what is on disk.
import { existsSync, lstatSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { GENERATED_MARK, type GeneratedFile } from '../../generator/output.js';
import { printable } from '../../runtimes/core/text.js';
import { InputError } from '../support/command.js';
import { fileError, foldersUpFrom, isFile } from '../support/files.js';

/** The files that are missing or stale. Refuses to go on if one of the user's own stands in the way. */
export function findChanges(
  folder: string,
  files: readonly GeneratedFile[],
  isCheck = false,
): { path: string; content: string }[] {
  const changes: { path: string; content: string }[] = [];
  const foreign: string[] = [];
  for (const { path: relative, text, starter, optional, replacedBy } of files) {
    const path = join(folder, relative);
    const existing = readExisting(path, starter);
    if (existing === undefined && isCheck && (starter || optional)) continue;
    if (existing === undefined && replacedBy && namesBeside(path).some((name) => replacedBy.test(name)))
      continue;
    if (existing === undefined) changes.push({ path, content: text });
    else if (starter || existing === text) continue;
    else if (existing.split('\n', 1)[0]?.includes(GENERATED_MARK)) changes.push({ path, content: text });
    else if (!optional) foreign.push(path);
  }
  if (foreign.length > 0) {
    const list = foreign.map((path) => `\n  ${path}`).join('');
    throw new InputError(
      `gims-gen did not write these, so it will not replace them; move them or choose another --out:${list}`,
    );
  }
  return changes;
}

const MODULE_MARKER = {
  description: 'Written by gims-gen --js, so that these ES modules load in a CommonJS project.',
  type: 'module',
};

/** A `package.json` for JavaScript bindings, unless Node takes `.js` files in `folder` for ES modules already. */
export function moduleMarkerFor(folder: string): GeneratedFile[] {
  const manifest = foldersUpFrom(dirname(resolve(folder)))
    .map((above) => join(above, 'package.json'))
    .find(isFile);
  if (manifest !== undefined && packageTypeOf(manifest) === 'module') return [];
  return [{ path: 'package.json', text: `${JSON.stringify(MODULE_MARKER, null, 2)}\n`, starter: true }];
}

function packageTypeOf(manifest: string): unknown {
  try {
    return (JSON.parse(readFileSync(manifest, 'utf8').trim()) as { type?: unknown }).type;
  } catch {
    // Node will say what is wrong with it.
    return undefined;
  }
}

/** Warns of each `.ts` file from a run without `--js`, which TypeScript would take in place of the new `.d.ts`. */
export function findShadows(folder: string, files: readonly GeneratedFile[]): string[] {
  return files
    .filter(({ path }) => path.endsWith('.d.ts'))
    .map(({ path }) => join(folder, path.replace(/\.d\.ts$/, '.ts')))
    .filter((path) => existsSync(path))
    .map(
      (path) => `${printable(path)}: warning: this hides the JavaScript bindings from TypeScript; delete it`,
    );
}

function namesBeside(path: string): string[] {
  try {
    return existsSync(dirname(path)) ? readdirSync(dirname(path)) : [];
  } catch (cause) {
    throw fileError('write', path, cause);
  }
}

function readExisting(path: string, isStarter: boolean | undefined): string | undefined {
  try {
    if (!lstatSync(path, { throwIfNoEntry: false })) return undefined;
    // Git may have checked the file out with CRLF, which does not make it stale.
    return isStarter ? '' : readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
  } catch (cause) {
    throw fileError('write', path, cause);
  }
}
