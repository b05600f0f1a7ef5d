// Decides what to write, given what is on disk.
import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { GENERATED_MARK, type GeneratedFile } from '../../generator/output.js';
import { printable } from '../../runtimes/core/text.js';
import { InputError } from '../support/command.js';
import { fileError } from '../support/files.js';

/** The files that are missing or stale. Refuses to go on if one of the user's own stands in the way. */
export function findChanges(
  folder: string,
  files: readonly GeneratedFile[],
  isCheck = false,
): { path: string; content: string }[] {
  const changes: { path: string; content: string }[] = [];
  const foreign: string[] = [];
  for (const { path: relative, text, starter, optional } of files) {
    const path = join(folder, relative);
    const existing = readExisting(path, starter);
    if (existing === undefined && isCheck && (starter || optional)) continue;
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

function readExisting(path: string, isStarter: boolean | undefined): string | undefined {
  try {
    if (!lstatSync(path, { throwIfNoEntry: false })) return undefined;
    // Git may have checked the file out with CRLF, which does not make it stale.
    return isStarter ? '' : readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
  } catch (cause) {
    throw fileError('write', path, cause);
  }
}
