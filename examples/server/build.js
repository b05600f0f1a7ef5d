// Generates the bindings, and builds each file of assembly/ into a plug-in in build/plugins/.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { generate } from 'gims/generator';

const GIMS = fileURLToPath(new URL('../cli/gims.js', import.meta.resolve('gims')));
const GUEST = 'build/handler/guest/assemblyscript';

process.chdir(fileURLToPath(new URL('.', import.meta.url)));

await generate('contract.yaml', { out: 'build', js: true, async: true, guests: ['assemblyscript'] });
mkdirSync('build/plugins', { recursive: true });
for (const file of readdirSync('assembly')) {
  copyFileSync(`assembly/${file}`, `${GUEST}/assembly/index.ts`);
  const output = `build/plugins/${file.replace(/\.ts$/, '.wasm')}`;
  execFileSync(process.execPath, [GIMS, 'build', GUEST, '-o', output], { stdio: 'inherit' });
}
