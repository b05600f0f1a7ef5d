// The programs whose limits are measured. Each is a module and the steps that gims and Wasmtime both take with it:
// a step calls an export and, if it has `text`, writes that at the address which the export returned.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { users } from '../calls/values.js';
import { inBench, peer, runGims } from '../project.js';

const step = (name, ...args) => ({ name, args });

/** dprint's plug-ins take each input through one shared buffer. */
const share = (text) => ({ ...step('clear_shared_bytes', Buffer.byteLength(text)), text });

function dprint(name, plugin, path, text) {
  const config = JSON.stringify({ plugin: {}, global: {} });
  return {
    name,
    file: peer(`@dprint/${plugin}/plugin.wasm`),
    setUp: [share(config), step('register_config', 1)],
    steps: [share(path), step('set_file_path'), share(text), step('format', 1), step('get_formatted_text')],
  };
}

/** Builds them in `folder`. Each run takes some milliseconds, so that the cost of a call does not show. */
export function buildPrograms(folder) {
  const kernels = join(folder, 'kernels.wasm');
  const flags = ['--target=wasm32', '-O2', '-ffreestanding', '-nostdlib', '-Wl,--no-entry'];
  execFileSync('clang', [...flags, inBench('gas/kernels.c'), '-o', kernels]);
  const guest = (source) => {
    const file = join(folder, `${source}.wasm`);
    runGims(['build', inBench('gas', source), '-o', file], folder);
    return file;
  };
  const program = (name, file, ...call) => ({ name, file, setUp: [], steps: [step(...call)] });
  return [
    dprint('dprint, JSON', 'json', 'users.json', JSON.stringify(users(300))),
    // A file that never changes.
    dprint(
      'dprint, TypeScript',
      'typescript',
      'index.js',
      readFileSync(inBench('../test/stored/v1/index.js'), 'utf8'),
    ),
    program('a Go guest', guest('catalogue.go'), 'catalogue', 2000),
    program('a TypeScript guest', guest('catalogue.mjs'), 'catalogue', 2000),
    program('Fibonacci', kernels, 'fibonacci', 30),
    program('n-body', kernels, 'n_body', 50_000),
    program("Pollard's rho", kernels, 'pollard_rho', 200),
    program('sieve', kernels, 'sieve', 1 << 20),
  ];
}
