// Lets the package's types compile without the DOM's: see runtimes/core/engine-types.ts.
import { appendFileSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';

const IMPORT = 'import type * as WebAssembly from';

for (const file of readdirSync('dist', { recursive: true }).filter((path) => path.endsWith('.d.ts'))) {
  const path = join('dist', file).replaceAll('\\', '/');
  const code = readFileSync(path, 'utf8').replace(/\/\*[^]*?\*\//g, '');
  if (!/\bWebAssembly\./.test(code) || code.includes(IMPORT)) continue;
  const types = posix.relative(posix.dirname(path), 'dist/runtimes/core/engine-types.js');
  appendFileSync(path, `${IMPORT} '${types.startsWith('.') ? types : `./${types}`}';\n`);
}
