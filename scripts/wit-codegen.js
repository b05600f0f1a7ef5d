// Takes each WIT test of bytecodealliance/wit-bindgen as a contract. A test passes if its bindings type-check and
// link with jco's dummy module, or if it is refused, with a line, for a feature that gims does not support.
// Usage: node scripts/wit-codegen.js PATH, where PATH is the folder tests/codegen of a checkout.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { componentEmbed } from '@bytecodealliance/jco';
import { generate } from 'gims/generator';
import ts from 'typescript';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const OUT = join(ROOT, '.scratch', 'wit-codegen');
const REFUSAL = /:\d+:\d+: error: gims does not support ([^,]+)/;

const { compilerOptions } = JSON.parse(readFileSync(join(ROOT, 'tsconfig.json'), 'utf8'));
const settings = {
  ...compilerOptions,
  rootDir: undefined,
  outDir: undefined,
  incremental: false,
  tsBuildInfoFile: undefined,
};
const { options } = ts.convertCompilerOptionsFromJson(settings, ROOT);

const everywhere = (target, value) =>
  new Proxy(target, { get: (_, key) => (typeof key === 'string' ? value : undefined) });
/** Serves as a function, and as a class with any static function. */
const anyEntry = everywhere(function () {}.bind(), () => {});
const anyImports = everywhere({}, everywhere({}, anyEntry));

/** The features for which `error` refuses a contract; throws it again if it holds any other complaint. */
function refusedFeatures(error) {
  const features = error.message.match(/^\S.*: error: .*/gm)?.map((line) => REFUSAL.exec(line)?.[1]);
  if (!features?.every(Boolean)) throw error;
  return [...new Set(features)].sort();
}

/** A test with several worlds is tried on each. */
async function generateWorlds(path, out, world) {
  try {
    await generate(path, { out: join(out, world ?? ''), guests: [], world });
    const [name] = readdirSync(join(out, world ?? ''));
    return [{ world, source: join(out, world ?? '', name, 'index.ts') }];
  } catch (error) {
    const worlds = /choose with --world: (.*)/.exec(error.message)?.[1].split(', ');
    if (!worlds || world) throw error;
    const generated = [];
    for (const each of worlds) generated.push(...(await generateWorlds(path, out, each)));
    return generated;
  }
}

async function link(program, witPath, { world, source }) {
  const file = program.getSourceFile(source);
  const diagnostics = ts.getPreEmitDiagnostics(program, file);
  if (diagnostics.length > 0)
    throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  program.emit(file, writeText);
  const { load } = await import(pathToFileURL(source.replace(/ts$/, 'js')).href);
  (await load(await componentEmbed({ witPath, world, dummy: true }), anyImports)).close();
}

function writeText(path, text) {
  writeFileSync(path, text);
}

const [folder] = process.argv.slice(2);
if (!folder || !existsSync(folder)) {
  console.error('Usage: node scripts/wit-codegen.js PATH/tests/codegen');
  process.exit(2);
}
rmSync(OUT, { recursive: true, force: true });
mkdirSync(OUT, { recursive: true });

const counts = { linked: 0, refused: 0, failed: 0 };
function report(name, outcome, detail = '') {
  counts[outcome]++;
  console.log(`${outcome.padEnd(8)}${name}${detail && `: ${detail}`}`);
}

const accepted = [];
for (const name of readdirSync(folder).sort()) {
  const path = resolve(folder, name, name.endsWith('.wit') ? '' : 'wit');
  try {
    const worlds = await generateWorlds(path, join(OUT, name)).catch((error) => {
      report(name, 'refused', refusedFeatures(error).join(', '));
    });
    if (worlds) accepted.push({ name, path, worlds });
  } catch (error) {
    report(name, 'failed', error.message);
  }
}

const program = ts.createProgram(
  accepted.flatMap(({ worlds }) => worlds.map(({ source }) => source)),
  options,
);
for (const { name, path, worlds } of accepted) {
  try {
    for (const world of worlds) await link(program, path, world);
    report(name, 'linked');
  } catch (error) {
    report(name, 'failed', error.message);
  }
}

console.log(`\n${counts.linked} linked, ${counts.refused} refused, ${counts.failed} failed`);
process.exitCode = counts.failed > 0 || counts.linked === 0 ? 1 : 0;
