// `npm run test:quick`: every test file that starts no other program and is not known to be slow.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { defineConfig } from 'vitest/config';
import all, { TESTED_FOLDERS } from '../../vitest.config.js';
import { ROOT } from './project.js';

const PROJECT = join(ROOT, 'test/support/project.ts');
/** Those of its exports that start a program. */
const STARTERS = /\b(run|mustRun|gims|gimsGen)\b/;

/** These assemble guests, start workers or try huge inputs. */
const SLOW =
  /^test\/(async|awkward|components|guests)\/|\/(fuzz|long-inputs|limits\/(loading|stack|values))\.test/;

function importsOf(file: string) {
  const found = readFileSync(file, 'utf8').matchAll(/^import (?!type )([^;']*)'([^']+)';$/gm);
  return [...found].map(([, names, from]) => ({ names: names!, from: from! }));
}

/** Whether a test file can start a program, by itself or through the helpers that it imports. */
function startsPrograms(testFile: string) {
  const files = new Set([testFile]);
  for (const file of files) {
    for (const { names, from } of importsOf(file)) {
      if (from === 'node:child_process') return true;
      if (!from.startsWith('.')) continue;
      const imported = join(dirname(file), from.replace(/\.js$/, '.ts'));
      if (imported === PROJECT) {
        if (STARTERS.test(names)) return true;
      } else if (imported.startsWith(join(ROOT, 'test')) && existsSync(imported)) files.add(imported);
    }
  }
  return false;
}

const include = TESTED_FOLDERS.flatMap((folder) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' }).map((file) => join(folder, file)),
)
  .filter((file) => file.endsWith('.test.ts') && !startsPrograms(join(ROOT, file)))
  .map((file) => file.replaceAll(sep, '/'))
  .filter((file) => !SLOW.test(file));

export default defineConfig({ root: ROOT, test: { ...all.test, include } });
