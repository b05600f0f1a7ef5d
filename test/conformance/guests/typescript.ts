import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Wasi } from 'gims/wasi';
import { mustRun, ROOT } from '../../support/project.js';
import type { Guest } from '../suite.js';

const SOURCES = fileURLToPath(new URL('typescript', import.meta.url));

export function buildTypeScript(project: string) {
  const out = join(project, 'guest.wasm');
  mustRun(process.execPath, [join(ROOT, 'dist/cli/gims.js'), 'build', project, '-o', out]);
  return out;
}

/** Runs the project's own `npm run check`. */
export function checkTypes(project: string) {
  mustRun(process.execPath, [join(ROOT, 'node_modules/typescript/bin/tsc'), '-p', project]);
}

export function typeScriptGuest(file: string): Guest {
  return {
    language: 'typescript',
    build(project) {
      copyFileSync(join(SOURCES, file), join(project, 'src/index.ts'));
      copyFileSync(join(SOURCES, 'steps.ts'), join(project, 'src/steps.ts'));
      checkTypes(project);
      return buildTypeScript(project);
    },
    options: () => ({ wasi: new Wasi() }),
    warmUpCalls: 2000,
  };
}
