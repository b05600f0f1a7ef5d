// Lints a file with every plug-in in build/. Nothing here depends on a plug-in's language.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Wasi } from 'gims/wasi';
import { load } from './bindings/linter/index.js';

const BUILD = fileURLToPath(new URL('build', import.meta.url));
const LIMITS = { gas: 1_000_000_000, timeoutMs: 10_000, maxMemoryBytes: 64 << 20 };

function stop(message, code) {
  console.error(message);
  process.exit(code);
}

function read(path, parse = String) {
  try {
    return parse(readFileSync(path, 'utf8'));
  } catch (error) {
    stop(`cannot read ${path}: ${error.message}`, 1);
  }
}

async function lintWith(module, text, settings) {
  // Go and TypeScript need WASI. This one has no files and no environment.
  const plugin = await load(join(BUILD, module), {}, { ...LIMITS, wasi: new Wasi() });
  try {
    return { result: plugin.exports.lint(text, settings), gas: plugin.gasUsed };
  } finally {
    plugin.close();
  }
}

const [file, settingsFile, ...extra] = process.argv.slice(2);
if (!settingsFile || extra.length > 0) stop('usage: node host.js FILE SETTINGS', 2);
const text = read(file);
const settings = read(settingsFile, JSON.parse);
const modules = (existsSync(BUILD) ? readdirSync(BUILD) : []).filter((name) => name.endsWith('.wasm'));
if (modules.length === 0) stop('build/ has no plug-in yet: README.md has the commands', 1);

for (const module of modules.sort()) {
  try {
    const { result, gas } = await lintWith(module, text, settings);
    if (result.tag === 'err') throw new Error(result.val);
    console.log(`${module} (${gas.toLocaleString('en')} gas)`);
    for (const { line, column, rule, message } of result.val) {
      console.log(`  ${file}:${line}:${column}: ${message} [${rule}]`);
    }
  } catch (error) {
    // One plug-in's failure does not stop the others.
    console.error(`${module}: ${error.message}`);
    process.exitCode = 1;
  }
}
