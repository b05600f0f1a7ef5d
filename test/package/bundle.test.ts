import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { expect, it } from 'vitest';
import { ROOT } from '../support/project.js';

function bundle(entry: string) {
  const stdin = { contents: `export * from '${entry}';`, resolveDir: ROOT };
  const { outputFiles, metafile } = buildSync({
    stdin,
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    metafile: true,
  });
  const included = Object.entries(Object.values(metafile.outputs)[0]!.inputs)
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .map(([path]) => path);
  return { code: outputFiles[0]!.contents, inputs: Object.keys(metafile.inputs), included };
}

it("the indicator's bundle holds no Store API, WASI or third-party code, and is under 16 KiB gzipped", () => {
  const { code, included } = bundle('gims/indicator');
  expect(included).toContain('dist/runtimes/abi/load.js');
  expect(included.filter((path) => !/^dist\/(bindings|runtimes\/(abi|core|wasm))\//.test(path))).toEqual([]);
  expect(gzipSync(code, { level: 9 }).length).toBeLessThan(16 * 1024);
});

it.each(['gims/abi/v1', 'gims/wasi', 'gims/components'])(
  '%s bundles for a browser, with no other package',
  (entry) => {
    expect(bundle(entry).inputs.filter((path) => !/^(dist\/|<stdin>)/.test(path))).toEqual([]);
  },
);

it('WASI 0.2 comes with `gims/wasi`, and not with the Store API, bindings or components', () => {
  const hasIt = (entry: string) => bundle(entry).included.some((path) => path.includes('/wasi/preview2/'));
  const entries = ['gims/wasi', 'gims', 'gims/abi/v1', 'gims/abi/v1/async', 'gims/components'];
  expect(entries.filter(hasIt)).toEqual(['gims/wasi']);
});
