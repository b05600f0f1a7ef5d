// Compiles the package into dist/ and adds what the compiler does not: templates, the JSON Schema and wabt.
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const { status } = spawnSync(process.execPath, [tsc], { stdio: 'inherit' });
if (status !== 0) process.exit(status ?? 1);

// The compiler leaves the output of a file that has been moved or deleted, and that would still load and be packed.
for (const path of readdirSync('dist', { recursive: true })) {
  const isOutput = /\.(js|d\.ts|hbs)$/.test(path);
  if (isOutput && !existsSync(path.replace(/\.(js|d\.ts)$/, '.ts'))) rmSync(join('dist', path));
}

cpSync('generator', 'dist/generator', {
  recursive: true,
  filter: (path) => path.endsWith('.hbs') || statSync(path).isDirectory(),
});
await import('./schema.js');
await import('./wabt.js');
await import('./declarations.js');
for (const command of ['gims', 'gims-gen']) chmodSync(`dist/cli/${command}.js`, 0o755);
