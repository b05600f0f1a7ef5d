// Runs the preview 1 tests of WebAssembly/wasi-testsuite through `gims run`.
// Usage: node scripts/wasi-testsuite.js PATH [--components | --wasmtime]
// PATH is a checkout of its branch prod/testsuite-all. `--components` wraps each test with jco's command adapter, so
// that it uses WASI 0.2. `--wasmtime` runs the same components under Wasmtime's Python package.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const beside = (path) => fileURLToPath(new URL(path, import.meta.url));

const GIMS = [process.execPath, beside('../dist/cli/gims.js'), 'run'];
const WASMTIME = ['python3', beside('wasmtime-run.py')];
const KNOWN_SETTINGS = ['args', 'env', 'dirs', 'exit_code', 'stdout', 'stderr'];

const listed = (folder) => (existsSync(folder) ? readdirSync(folder).sort() : []);

function findTests(checkout) {
  return listed(resolve(checkout, 'tests')).flatMap((language) => {
    const folder = resolve(checkout, 'tests', language, 'testsuite', 'wasm32-wasip1');
    return listed(folder)
      .filter((file) => file.endsWith('.wasm'))
      .map((file) => ({ name: `${language}/${basename(file, '.wasm')}`, path: join(folder, file) }));
  });
}

async function wrapInto(folder, path) {
  const { componentNew, preview1AdapterCommandPath } = await import('@bytecodealliance/jco');
  const adapter = ['wasi_snapshot_preview1', readFileSync(preview1AdapterCommandPath())];
  const wrapped = join(folder, basename(path));
  writeFileSync(wrapped, await componentNew(readFileSync(path), [adapter]));
  return wrapped;
}

/** Says why the test failed, if it did. It works on a copy of its directories, so the checkout stays clean. */
async function failureOf(path, { components, wasmtime }) {
  const settingsPath = path.replace(/\.wasm$/, '.json');
  const settings = existsSync(settingsPath) ? JSON.parse(readFileSync(settingsPath, 'utf8')) : {};
  const unknown = Object.keys(settings).find((key) => !KNOWN_SETTINGS.includes(key));
  if (unknown) return `this runner does not know the setting "${unknown}"`;
  const { args = [], env = {}, dirs = [], exit_code: exitCode = 0 } = settings;

  const cwd = mkdtempSync(join(tmpdir(), 'gims-wasi-'));
  try {
    for (const dir of dirs) cpSync(join(dirname(path), dir), join(cwd, dir), { recursive: true });
    const flags = [
      ...dirs.map((dir) => `--dir=${dir}`),
      ...Object.entries(env).flatMap(([name, value]) => ['--env', `${name}=${value}`]),
    ];
    const program = components || wasmtime ? await wrapInto(cwd, path) : path;
    const [runner, ...leading] = wasmtime ? WASMTIME : GIMS;
    const result = spawnSync(runner, [...leading, program, ...flags, '--', ...args], {
      cwd,
      encoding: 'utf8',
      timeout: 60_000,
    });
    if (result.status !== exitCode) return `exit code ${result.status}, not ${exitCode}\n${result.stderr}`;
    const wrong = ['stdout', 'stderr'].find((name) => name in settings && result[name] !== settings[name]);
    return wrong && `${wrong} is ${JSON.stringify(result[wrong])}, not ${JSON.stringify(settings[wrong])}`;
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { components: { type: 'boolean' }, wasmtime: { type: 'boolean' } },
});
if (positionals.length !== 1) {
  console.error('usage: node scripts/wasi-testsuite.js PATH-OF-A-CHECKOUT [--components | --wasmtime]');
  process.exit(2);
}
const tests = findTests(positionals[0]);
if (tests.length === 0) {
  console.error(`error: no built tests in ${positionals[0]}; they are on the branch prod/testsuite-all`);
  process.exit(1);
}
let passed = 0;
for (const { name, path } of tests) {
  const failure = await failureOf(path, values);
  if (failure) console.log(`FAIL ${name}: ${failure}`);
  else passed++;
}
console.log(`${passed} of ${tests.length} tests passed`);
process.exitCode = passed === tests.length ? 0 : 1;
