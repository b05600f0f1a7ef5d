// test/stacks runs such bindings; this is about when the file is written.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { generate } from 'gims/generator';
import { expect, it } from 'vitest';
import { scratch } from '../support/project.js';

async function markerIn(files: Record<string, string>, options: object = { js: true }) {
  const home = scratch({ 'contract.yaml': 'name: sample\nexports: { run: {} }', ...files });
  const { folder } = await generate(join(home, 'contract.yaml'), {
    out: join(home, 'src'),
    guests: [],
    ...options,
  });
  const marker = join(folder, 'package.json');
  return existsSync(marker) ? JSON.parse(readFileSync(marker, 'utf8')) : undefined;
}

it.each(['{ "type": "commonjs" }', '{}', '{'])(
  'JavaScript bindings are marked as ES modules under %s',
  async (manifest) => {
    expect(await markerIn({ 'package.json': manifest })).toMatchObject({ type: 'module' });
  },
);

it('but not where the nearest package.json says so already', async () => {
  expect(
    await markerIn({ 'package.json': '{}', 'src/package.json': '{ "type": "module" }' }),
  ).toBeUndefined();
});

it.each([{ js: false }, { js: true, host: false, guests: ['wat'] }])('nor with %o', async (options) => {
  expect(await markerIn({ 'package.json': '{}' }, options)).toBeUndefined();
});

it("a package.json of the user's stays as it is", async () => {
  expect(await markerIn({ 'package.json': '{}', 'src/sample/package.json': '{ "name": "mine" }' })).toEqual({
    name: 'mine',
  });
});
