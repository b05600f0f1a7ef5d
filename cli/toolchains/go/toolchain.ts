import { basename, dirname, join, resolve } from 'node:path';
import { printable } from '../../../runtimes/core/text.js';
import { InputError } from '../../support/command.js';
import { readInput, writeAll } from '../../support/files.js';
import { cacheFor, syncFiles } from '../cache.js';
import { aliased, ask, candidates, minorVersion, missingTool, runTool, type RunOptions } from '../process.js';
import type { Source, Toolchain } from '../toolchain.js';
import { findMainPackage, hasExports, listPackages, packageHasExports } from './packages.js';

/** The first with `//go:wasmexport`. */
const OLDEST_GO = 24;
const FOR_WASI = { GOOS: 'wasip1', GOARCH: 'wasm' };
/** Go reads meaning into names such as `a_test.go`, so a lone file is built under this one. */
const COPY = 'gims-source.go';
/** The copy's folder in the cache, where what it embeds cannot clash with the glue. */
const COPY_FOLDER = 'source';

function findGo(cwd: string): string {
  const go = candidates('go').find(
    (each) => minorVersion(ask(each, ['env', 'GOVERSION'], { cwd })) >= OLDEST_GO,
  );
  if (go) return go;
  throw missingTool(
    `building Go needs Go 1.${OLDEST_GO} or later`,
    'apt install golang-go   # Debian 13 or later',
    'brew install go',
  );
}

async function build(
  go: string,
  { isReactor, cache, args }: { isReactor: boolean; cache: string; args: readonly string[] },
  options: RunOptions,
): Promise<Uint8Array<ArrayBuffer>> {
  const output = join(cache, 'module.wasm');
  const flags = ['-trimpath', '-buildvcs=false', ...(isReactor ? ['-buildmode=c-shared'] : [])];
  await runTool(go, ['build', ...flags, '-o', output, ...args], options);
  return readInput(output);
}

/** Gives the flag that makes Go see each file at another place. It will not embed through a link. */
function overlay(cache: string, places: readonly (readonly [seenAt: string, file: string])[]): string {
  const path = join(cache, 'overlay.json');
  writeAll([{ path, content: JSON.stringify({ Replace: Object.fromEntries(places) }) }]);
  return `-overlay=${path}`;
}

/** The flags that put the files which a lone file embeds beside its copy. */
async function embeddingFlags(go: string, { path, text, cache }: Source): Promise<string[]> {
  if (!text.includes('//go:embed')) return [];
  const cwd = dirname(resolve(path));
  const inPlace = overlay(cache, [[join(cwd, COPY), resolve(path)]]);
  // Without modules, because a go.mod round the file has no say in it.
  const env = { ...FOR_WASI, GO111MODULE: 'off' };
  const [found] = await listPackages(go, ['-find', inPlace, COPY], { cwd, env });
  const files = (found?.EmbedFiles ?? []).filter((file) => file !== COPY);
  return [
    overlay(
      cache,
      files.map((file) => [join(cache, COPY_FOLDER, file), join(cwd, file)]),
    ),
  ];
}

export const toolchain: Toolchain = {
  async buildProject(folder) {
    const go = findGo(folder);
    const options = { cwd: await findMainPackage(go, { cwd: folder, env: FOR_WASI }), env: FOR_WASI };
    const isReactor = await packageHasExports(go, options);
    return { bytes: await build(go, { isReactor, cache: cacheFor(folder), args: [] }, options) };
  },

  async buildFile(source) {
    const { path, text, cache, contract, glue } = source;
    const shownName = printable(basename(path));
    syncFiles(cache, [
      ...glue.filter((file) => file.path.includes('/')),
      { path: 'go.mod', text: `module guest\n\ngo 1.${OLDEST_GO}\n` },
      // The directive gives the user's name for the file to the compiler's messages, and to a panic's.
      { path: `${COPY_FOLDER}/${COPY}`, text: `//line ${shownName}:1:1\n${text}` },
    ]);
    const go = findGo(cache);
    const options = {
      cwd: join(cache, COPY_FOLDER),
      env: { ...FOR_WASI, GOWORK: 'off' },
      rename: (line: string) =>
        line.trimStart().startsWith(`${shownName}:`)
          ? line.replace(shownName, () => path)
          : aliased([`./${COPY}`, path], [COPY, path])(line),
    };
    const [own] = await listPackages(go, ['-find', COPY], options);
    if (own?.Name && own.Name !== 'main')
      throw new InputError(
        `${path} has \`package ${own.Name}\`, but a module is built from a \`package main\``,
      );
    // A file that is named is built whatever its `//go:build` line says, as with `go run`.
    const args = [...(await embeddingFlags(go, source)), COPY];
    return build(go, { isReactor: contract !== undefined || hasExports(text), cache, args }, options);
  },
};
