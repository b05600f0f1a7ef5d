import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Transform } from 'assemblyscript/asc';
import { libraryFiles } from '../../../generator/guest/assemblyscript/index.js';
import { InputError } from '../../support/command.js';
import { isFile, readInput, writeAll } from '../../support/files.js';
import { findPeer } from '../../support/peer.js';
import { decodeLoosely, decodeText } from '../../support/text-file.js';
import { syncFiles, whenStale } from '../cache.js';
import { aliased, underFolder, type Rename } from '../process.js';
import type { Built, Source, Toolchain } from '../toolchain.js';

type Asc = typeof import('assemblyscript/asc');

const ENTRY = 'assembly/index.ts';
const GLUE_ENTRY = 'assembly/gims/entry.ts';
const LONE_FILE_NOTE =
  'A lone .ts file is AssemblyScript. If this one is ordinary TypeScript, end its name in .mts.';
/** As for a generated guest: a failure traps, rather than call an import that the host must know. */
const PLAIN_CONFIG = {
  entries: [`./${ENTRY}`, `./${GLUE_ENTRY}`],
  options: { outFile: 'module.wasm', use: ['abort='], transform: ['./gims-library.mjs'], optimizeLevel: 3 },
};

/** The project round a lone file that has no contract. */
const plainProject = (): Source['glue'] => [
  { path: 'asconfig.json', text: JSON.stringify(PLAIN_CONFIG) },
  { path: GLUE_ENTRY, text: "export { $failure } from './library';" },
  ...libraryFiles(),
];

const findAsc = (folder: string): string =>
  findPeer('assemblyscript', 'dist/asc.js', 'building AssemblyScript', folder);

function sourceIfAny(path: string): string | undefined {
  if (!isFile(path)) return undefined;
  // A package's files are not the user's to mend, so they are read as `asc` reads them.
  const decode = path.split(sep).includes('node_modules') ? decodeLoosely : decodeText;
  return decode(readInput(path), relative('.', path));
}

/** A transform by which the guest's failures name the user's file, and not the place that it stands in. */
function showingEntryAs(path: string): Transform {
  const afterParse: Transform['afterParse'] = ({ sources }) => {
    for (const source of sources) if (source.normalizedPath === ENTRY) source.normalizedPath = path;
  };
  // `asc` fills in the other members.
  return { afterParse } as Transform;
}

/** Compiles the project in `folder`, reading each file through `read`. Writes nothing. */
async function compile(
  asc: string,
  folder: string,
  read: (path: string) => string | undefined,
  rename: Rename,
  loneFile?: string,
): Promise<Required<Built>> {
  const { main } = (await import(pathToFileURL(asc).href)) as Asc;
  const config = read(resolve(folder, 'asconfig.json')) ?? '';
  let built: Required<Built> | undefined;
  const messages = {
    write: (chunk: string | Uint8Array) => void process.stderr.write(rename(chunk.toString())),
  };
  const { error } = await main(
    [...(config.includes('"entries"') ? [] : [ENTRY]), '--baseDir', resolve(folder), '--target', 'release'],
    {
      stdout: { write() {} },
      stderr: messages,
      transforms: loneFile === undefined ? [] : [showingEntryAs(loneFile)],
      readFile: (name, base) => read(resolve(base, name)) ?? null,
      writeFile(name, bytes, base) {
        if (typeof bytes !== 'string' && name.endsWith('.wasm'))
          built = { bytes: bytes.slice(), path: relative('.', resolve(base, name)) };
      },
    },
  );
  if (error) throw new InputError(loneFile === undefined ? 'asc failed' : `asc failed\n${LONE_FILE_NOTE}`);
  if (!built)
    throw new InputError(`${join(folder, 'asconfig.json')} names no \`outFile\` for the release target`);
  return built;
}

export const toolchain: Toolchain = {
  buildProject: (folder) => compile(findAsc(folder), folder, sourceIfAny, underFolder(folder)),

  async buildFile({ path, cache, contract, glue }) {
    const asc = findAsc(dirname(path));
    const files = contract ? glue.filter((file) => file.path !== ENTRY) : plainProject();
    syncFiles(cache, files);
    const output = join(cache, 'module.wasm');
    await whenStale(output, JSON.stringify([asc, files, path]), async () => {
      const inputs = [asc];
      // The file stands in the starter's place, and its neighbours and packages stand round it.
      const read = (wanted: string): string | undefined => {
        const own = relative(join(cache, 'assembly'), wanted);
        const found = existsSync(wanted)
          ? wanted
          : resolve(own === 'index.ts' ? path : join(dirname(path), own));
        inputs.push(found);
        return sourceIfAny(found);
      };
      const { bytes } = await compile(asc, cache, read, aliased([ENTRY, path]), path);
      writeAll([{ path: output, content: bytes }]);
      return inputs;
    });
    return readInput(output);
  },
};
