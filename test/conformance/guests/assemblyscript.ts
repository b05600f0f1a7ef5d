import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';
import type { Guest } from '../suite.js';

const SOURCES = fileURLToPath(new URL('assemblyscript/assembly', import.meta.url));

/** Runs `asc` on a project in this process, which saves loading it each time. Any diagnostic is a failure. */
export async function buildAssemblyScript(project: string, ...flags: string[]) {
  const out = join(project, 'guest.wasm');
  const { error, stderr } = await asc.main(['--baseDir', project, '--outFile', out, ...flags]);
  if (error || String(stderr) !== '') throw new Error(`${String(stderr)}${error?.message ?? ''}`);
  return out;
}

export function assemblyScriptGuest(file: string, ...flags: string[]): Guest {
  return {
    language: 'assemblyscript',
    build(project) {
      copyFileSync(join(SOURCES, file), join(project, 'assembly/index.ts'));
      copyFileSync(join(SOURCES, 'steps.ts'), join(project, 'assembly/steps.ts'));
      return buildAssemblyScript(project, ...flags);
    },
    warmUpCalls: 2000,
  };
}

export const ASSEMBLYSCRIPT_GUEST = assemblyScriptGuest('conformance.ts', '--target', 'release');
export const ASSEMBLYSCRIPT_EXTRAS_GUEST = assemblyScriptGuest('extras.ts', '--target', 'release');
export const ASSEMBLYSCRIPT_RESOURCES_GUEST = assemblyScriptGuest('resources.ts', '--target', 'release');
