// Builds the guest that stands for wasm-bindgen. The first use fetches and builds its crates.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { inBench, runGims } from './project.js';

/** Writes its glue and its module into `folder`, and returns their paths. */
export function buildBindgenGuest(folder) {
  const built = join(folder, 'bindgen.wasm');
  runGims(['build', inBench('peers/bindgen/guest'), '-o', built], folder);
  execFileSync('cargo', ['run', '--quiet', '--locked', '--', built, folder], {
    cwd: inBench('peers/bindgen/tool'),
    stdio: ['ignore', 2, 2],
  });
  return { glue: join(folder, 'bindgen.js'), module: join(folder, 'bindgen_bg.wasm') };
}
