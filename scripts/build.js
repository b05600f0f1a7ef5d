// Compiles the package into dist/ and adds what the compiler does not: templates, the JSON Schema, wabt and
// the glue of WASI 0.2.
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { lacksGlueTypes, renewGlue } from './wasi-glue.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
function compile(...flags) {
  const { status } = spawnSync(process.execPath, [tsc, ...flags], { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

// The glue needs the compiled generator, and the check of types needs the glue's.
if (lacksGlueTypes()) {
  compile('--noCheck');
  await renewGlue();
}
compile();
await renewGlue();

// The compiler leaves the output of a file that has been moved or deleted, and that would still load and be packed.
for (const path of readdirSync('dist', { recursive: true })) {
  const isOutput = /\.(js|d\.ts|hbs)$/.test(path);
  const hasSource = ['.ts', '.d.ts'].some((ending) => existsSync(path.replace(/\.(js|d\.ts)$/, ending)));
  if (isOutput && !hasSource) rmSync(join('dist', path));
}

cpSync('generator', 'dist/generator', {
  recursive: true,
  filter: (path) => path.endsWith('.hbs') || statSync(path).isDirectory(),
});
await import('./schema.js');
await import('./wabt.js');
await import('./declarations.js');
for (const command of ['gims', 'gims-gen']) chmodSync(`dist/cli/${command}.js`, 0o755);
