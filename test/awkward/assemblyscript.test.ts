import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { EXTRAS_CONTRACT } from '../conformance/cases.js';
import { buildAssemblyScript } from '../conformance/guests/assemblyscript.js';
import { contractFile, guestProject, sourcesIn, witFile } from '../conformance/guests/project.js';
import { ROOT, run, scratch } from '../support/project.js';
import { AWKWARD_CONTRACTS, contractOfIdentifiers } from './contracts.js';
import { CIRCULAR_WIT, contractOfResourceNames, EVERY_KIND_OF_HANDLE } from './resource-contracts.js';

/** A call of each member of the glue's classes for the host's resources, as `[parameters, call]`. */
function memberCalls(glue: string) {
  return [...glue.matchAll(/^export class (\w+) extends \$Handle \{$([^]*?)^\}$/gm)].flatMap(
    ([, owner, body]) =>
      [...body!.matchAll(/^ {2}(static )?(\w+)\((.*)\).* \{$/gm)].map(([, isStatic, name, params]) => {
        const callee = name === 'constructor' ? `new ${owner}` : `${isStatic ? owner : '$self'}.${name}`;
        return [`$self: ${owner}, ${params}`, `${callee}(${params!.match(/\w+(?=:)/g) ?? ''})`];
      }),
  );
}

/** `asc` checks only the functions that are used, so this uses every import. Returns how many. */
function useEveryImport(project: string) {
  const path = join(project, 'assembly/gims/index.ts');
  const glue = readFileSync(path, 'utf8');
  const functions = [...glue.matchAll(/^export namespace (\w+) \{$([^]*?)^\}$/gm)].flatMap(
    ([, module, body]) =>
      [...body!.matchAll(/^ {2}export function (\w+)/gm)].map(([, name]) => `${module}.${name}`),
  );
  for (const [index, [params, call]] of memberCalls(glue).entries()) {
    appendFileSync(path, `export function $use${index}(${params}): void { ${call}; }\n`);
    functions.push(`$use${index}`);
  }
  const uses = functions.map((name) => `$glue.${name}.index;\n`);
  appendFileSync(join(project, 'assembly/index.ts'), `import * as $glue from './gims';\n${uses.join('')}`);
  return uses.length;
}

describe('the AssemblyScript starter', () => {
  const app = scratch();

  async function link(contract: string) {
    const { project, bindings, warnings } = await guestProject(contract, 'assemblyscript', join(app, 'dist'));
    expect(warnings).toEqual([]);
    const used = useEveryImport(project);
    const module = readFileSync(await buildAssemblyScript(project, '--target', 'debug'));
    const imports = WebAssembly.Module.imports(new WebAssembly.Module(module));
    const functions = imports.filter(
      ({ kind, name }) => kind === 'function' && !name.startsWith('[resource-'),
    );
    expect(functions).toHaveLength(used);
    await bindings.compile(module);
  }

  it.each(AWKWARD_CONTRACTS)('builds and links for $file', ({ path }) => link(path));

  it('builds and links for its own identifiers', async () => {
    const { project } = await guestProject(EXTRAS_CONTRACT, 'assemblyscript');
    await link(contractFile(contractOfIdentifiers(sourcesIn(join(project, 'assembly'), '.ts'))));
  });

  it.each(['imports', 'exports'] as const)(
    'builds and links for its own identifiers as resources in %s',
    async (side) => {
      const { project } = await guestProject(contractFile(EVERY_KIND_OF_HANDLE), 'assemblyscript');
      await link(contractFile(contractOfResourceNames(sourcesIn(join(project, 'assembly'), '.ts'), side)));
    },
  );

  it('builds and links for a constructor that takes an alias of its own resource', () =>
    link(witFile(CIRCULAR_WIT)));

  it('passes the strictest `tsc` of an app around it, for all of those', () => {
    const compilerOptions = {
      rootDir: '.',
      outDir: 'out',
      incremental: false,
      tsBuildInfoFile: null,
      types: [],
    };
    const include = ['dist/*/guest'];
    const config = { extends: join(ROOT, 'tsconfig.json'), compilerOptions, include, exclude: [] };
    writeFileSync(join(app, 'tsconfig.json'), JSON.stringify(config));
    const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
    expect(run(process.execPath, [tsc, '--project', app])).toMatchObject({ status: 0, stdout: '' });
  });
});
