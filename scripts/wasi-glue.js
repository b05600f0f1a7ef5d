// Part of the build: generates the glue of WASI 0.2 from its contract, with the generator in dist/. The code goes
// to dist/, and its types also go beside the contract, for the compiler.
import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const FOLDER = 'runtimes/wasi/preview2';
const CONTRACT = join(FOLDER, 'contract.yaml');
const TYPES = join(FOLDER, 'glue.d.ts');
const CODE = join('dist', FOLDER, 'glue.js');

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((path) => join(folder, path));

/** Only what linking needs. A function, so that a program which never uses WASI 0.2 does not build the list. */
function declareInterfaces({ imports }) {
  const interfaces = imports.map(({ key, link, entries }) => ({
    key,
    link,
    entries: entries.map(({ key, link, wit, type, needs }) => ({ key, link, wit, type, needs })),
  }));
  return `export function describeInterfaces(): abi.ModuleDescription[] { return ${JSON.stringify(interfaces)}; }`;
}

async function generateGlue() {
  const { transformSync } = await import('esbuild');
  const { loadContract } = await import('../dist/cli/support/contract.js');
  const { bindingsFile } = await import('../dist/generator/host/bindings-file.js');
  const { describeContract } = await import('../dist/generator/host/descriptor.js');
  const { toJavaScript } = await import('../dist/generator/host/print.js');

  const { contract } = await loadContract(CONTRACT);
  const [code, types] = toJavaScript(
    bindingsFile(contract, {
      path: 'glue.ts',
      title: 'The glue',
      runtime: './glue-runtime.js',
      // So that a call can wait, under asynchronous bindings.
      callings: ['suspending'],
      opening: () => [],
      closing: ['\nexport { bindImports };', declareInterfaces(describeContract(contract))],
    }),
  );
  const runtime = await import('../dist/runtimes/wasi/preview2/glue-runtime.js');
  const missing = code.text.match(/(?<=\babi\.)\w+/g).find((name) => !(name in runtime));
  if (missing)
    throw new Error(`the glue of WASI 0.2 uses ${missing}; export it from ${FOLDER}/glue-runtime.ts`);
  // Everyone who imports `gims/wasi` has the engine scan this file, and nobody reads it.
  writeFileSync(CODE, transformSync(code.text, { minify: true, format: 'esm' }).code);
  for (const path of [TYPES, join('dist', TYPES)]) writeFileSync(path, types.text);
}

export function lacksGlueTypes() {
  return changedAt(CONTRACT) >= changedAt(TYPES);
}

export async function renewGlue() {
  const inputs = [
    'scripts/wasi-glue.js',
    join(FOLDER, 'glue-runtime.ts'),
    ...filesIn('spec'),
    ...filesIn('generator/host'),
  ];
  if (lacksGlueTypes() || inputs.some((path) => changedAt(path) >= changedAt(CODE))) await generateGlue();
}
