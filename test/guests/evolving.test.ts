// What the author of a Go, AssemblyScript, TypeScript or WAT guest meets when the contract changes under it.
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { wat2wasm } from 'gims';
import { Wasi } from 'gims/wasi';
import { expect, it } from 'vitest';
import { buildAssemblyScript } from '../conformance/guests/assemblyscript.js';
import { buildGo } from '../conformance/guests/go.js';
import { contractFile, guestProject } from '../conformance/guests/project.js';
import { buildTypeScript } from '../conformance/guests/typescript.js';
import { thrownBy } from '../support/project.js';
import { describeWith, type Need } from '../support/toolchains.js';

const contract = (fields: string, more = '') =>
  contractFile(`name: plane
types: { Point: { record: { ${fields} } } }
exports:
  area: { params: { corner: Point }, result: i32 }
  ${more}`);

const LANGUAGES = [
  {
    language: 'go',
    needs: ['go'] as Need[],
    starter: 'main.go',
    build: buildGo,
    missing: 'plugin does not implement gims.Guest (missing method NameOf)',
  },
  {
    language: 'assemblyscript',
    starter: 'assembly/index.ts',
    build: buildAssemblyScript,
    missing: 'which the guest lacks:\n  export function nameOf(corner: Point): string',
  },
  {
    language: 'typescript',
    starter: 'src/index.ts',
    build: buildTypeScript,
    missing: 'src/index.ts does not export `nameOf`, which the contract asks for',
  },
  {
    language: 'wat',
    starter: 'guest.wat',
    build: (project: string) => wat2wasm(readFileSync(join(project, 'guest.wat'), 'utf8')),
    missing: 'the module does not export "name_of"',
  },
];

for (const { language, needs = [], starter, build, missing } of LANGUAGES) {
  describeWith(needs, `the ${language} starter`, () => {
    const options = { wasi: new Wasi() };

    it('traps in a function that owes a result, and is refused once a record is reordered', async () => {
      const { project, bindings } = await guestProject(contract('x: i32, y: i32'), language);
      const module = await build(project);
      const { exports } = await bindings.load(module, {}, options);
      expect(thrownBy(() => exports.area({ x: 1, y: 2 })).code).toBe('trap');

      const reordered = await guestProject(contract('y: i32, x: i32'), language);
      await expect(reordered.bindings.load(module, {}, options)).rejects.toThrow(
        '"area" was built against another version of the contract',
      );
    });

    it('is left alone when the contract gains a function, which is then named as missing', async () => {
      const { project, out } = await guestProject(contract('x: i32'), language);
      appendFileSync(join(project, starter), '\n\n');
      const edited = readFileSync(join(project, starter), 'utf8');

      const gained = contract('x: i32', 'name_of: { params: { corner: Point }, result: string }');
      const { bindings } = await guestProject(gained, language, out);
      expect(readFileSync(join(project, starter), 'utf8')).toBe(edited);
      await expect(async () => bindings.compile(await build(project), options)).rejects.toThrow(missing);
    });
  });
}
