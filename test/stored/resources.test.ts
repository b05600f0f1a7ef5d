// What version 0.2.0 wrote: bindings with resources, asynchronous ones with their worker, and a TypeScript guest's glue.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { components } from 'gims/components';
import { generate } from 'gims/generator';
import { Wasi } from 'gims/wasi';
import { beforeAll, describe, expect, it } from 'vitest';
import { failure } from '../host/support.js';
import { gims, scratch } from '../support/project.js';

const folder = scratch();
cpSync(join(import.meta.dirname, 'v1-resources'), folder, { recursive: true });
await generate(join(folder, 'contract.yaml'), { out: join(folder, 'new'), js: true, guests: [] });

beforeAll(() => {
  expect(gims(['build', 'guest', '-o', 'module.wasm'], { cwd: folder })).toMatchObject({ status: 0 });
  const args = ['component', 'contract.yaml', 'module.wasm', '-o', 'component.wasm'];
  expect(gims(args, { cwd: folder })).toMatchObject({ status: 0 });
});

describe.each(['module', 'component'])('a %s built on stored glue', (form) => {
  it.each([
    ['stored bindings', () => import(join(folder, 'index.js'))],
    ['stored asynchronous bindings', () => import(join(folder, 'async.js'))],
    ['bindings of the stored contract', () => import(join(folder, 'new/stored/index.js'))],
  ])('runs under %s', async (_, open) => {
    const disposed: string[] = [];
    class Bucket {
      constructor(readonly name: string) {}
      get = (key: string) => (key === 'gone' ? undefined : Buffer.from(this.name + key));
      [Symbol.dispose] = () => disposed.push(this.name);
    }
    const options = { components, wasi: new Wasi(), gas: 1e8 };
    using plugin = await (await open()).load(join(folder, `${form}.wasm`), { kv: { Bucket } }, options);
    const { exports } = plugin;

    const index = await exports.open('née');
    expect(await index.lookUp(['a'])).toEqual({ tag: 'ok', val: [{ key: 'a', size: 5n }] });
    expect(await index.lookUp(['a', 'gone'])).toEqual({ tag: 'err', val: 'no gone' });
    expect(await index.compare(new Bucket('née'), 'a')).toBe(true);
    await index.close();
    await (exports.Index.create?.(new Bucket('kept')) ?? new exports.Index(new Bucket('kept')));
    expect(disposed).toEqual(['née']);

    const said = form === 'module' ? 'src/index.ts:28: Error: why' : undefined;
    await expect((async () => exports.fail('why'))()).rejects.toMatchObject(failure('trap', said));
    expect(disposed).toEqual(['née', 'kept']);
  });
});
