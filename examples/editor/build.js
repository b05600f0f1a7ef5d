// Generates the bindings and the guest's glue, and builds the guest.
import { spawnSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const GUEST = 'build/rename/guest/assemblyscript';

function run(line) {
  console.log(`$ ${line}`);
  const [name, ...args] = line.split(' ');
  const program = fileURLToPath(new URL(`../cli/${name}.js`, import.meta.resolve('gims')));
  if (spawnSync(process.execPath, [program, ...args], { stdio: 'inherit' }).status !== 0) process.exit(1);
}

process.chdir(fileURLToPath(new URL('.', import.meta.url)));

run('gims-gen contract.yaml --out build --js --guest assemblyscript');
copyFileSync('assembly/index.ts', `${GUEST}/assembly/index.ts`);
run(`gims build ${GUEST} -o build/rename.wasm`);
