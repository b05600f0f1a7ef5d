// esbuild bundles the script, componentize-qjs puts it into a snapshot of QuickJS, and a shell makes that a guest.
import { existsSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Links } from '../../../generator/guest/typescript/links.js';
import { engineWorld, shellOf } from '../../../generator/guest/typescript/wrapping.js';
import type { Bytes } from '../../../runtimes/core/source.js';
import { messageOf } from '../../../runtimes/core/text.js';
import { wat2wasm } from '../../../runtimes/store/wat.js';
import { InputError } from '../../support/command.js';
import { readInput, writeAll } from '../../support/files.js';
import { findPeers } from '../../support/peer.js';
import { decodeText } from '../../support/text-file.js';
import { syncFiles, whenStale } from '../cache.js';
import type { Toolchain } from '../toolchain.js';
import { Bundler, type Sources } from './bundle.js';
import { linkWithShell } from './link.js';
import { LINKS, STARTER } from './paths.js';

type Engine = typeof import('componentize-qjs');

/** All that goes into a module. */
interface Parts {
  readonly name: string;
  readonly engine: string;
  readonly script: string;
  readonly shell: string;
}

const ENTRIES = ['ts', 'mts', 'js', 'mjs'].map((extension) => STARTER.replace(/ts$/, extension));

function readLinks(folder: string): Links {
  const path = join(folder, LINKS);
  const text = decodeText(readInput(path), path);
  try {
    const links = JSON.parse(text) as Links;
    if ([links.imports, links.exports, links.fingerprints].every(Array.isArray)) return links;
  } catch {
    // The advice is the same.
  }
  throw new InputError(`${path} is damaged; delete it, and run gims-gen again`);
}

/** Leaves out the optional exports that the author has not written. */
function implementedBy(names: readonly string[], links: Links, entry: string): Links {
  const absent = links.exports.filter(({ source }) => !names.includes(source));
  const missing = new Set(absent.filter(({ optional }) => !optional).map(({ source }) => `\`${source}\``));
  if (missing.size > 0)
    throw new InputError(
      `${relative('.', entry)} does not export ${[...missing].join(', ')}, which the contract asks for`,
    );
  return { ...links, exports: links.exports.filter((link) => !absent.includes(link)) };
}

/** `project` holds the generated files, and `root` the author's. */
async function partsOf(project: string, root: string, entry: string): Promise<Parts> {
  const { esbuild, 'componentize-qjs': engine } = findPeers(
    ['componentize-qjs', 'esbuild'],
    'building TypeScript or JavaScript',
    root,
  );
  const sources: Sources = {
    entry: realpathSync(entry),
    glue: realpathSync(join(project, 'gims')),
    root: realpathSync(root),
  };
  const bundler = await Bundler.load(esbuild, sources);
  const source = await bundler.bundleSource();
  const links = implementedBy(source.exports, readLinks(project), entry);
  return { name: links.name, engine, script: await bundler.addGlue(source, links), shell: shellOf(links) };
}

async function snapshotOf({ engine, script }: Parts): Promise<Bytes> {
  const folder = mkdtempSync(join(tmpdir(), 'gims-'));
  try {
    const { componentize } = (await import(pathToFileURL(engine).href)) as Engine;
    const witPath = join(folder, 'engine.wit');
    writeFileSync(witPath, engineWorld());
    return new Uint8Array((await componentize({ witPath, jsSource: script, sync: true })).component);
  } catch (cause) {
    throw new InputError(`componentize-qjs failed: ${messageOf(cause)}`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function assemble(parts: Parts): Promise<Bytes> {
  return linkWithShell(...(await Promise.all([snapshotOf(parts), wat2wasm(parts.shell)])));
}

export const toolchain: Toolchain = {
  async buildProject(folder) {
    const [entry, second] = ENTRIES.map((path) => join(folder, path)).filter((path) => existsSync(path));
    if (entry === undefined) throw new InputError(`${folder} has no ${STARTER}; gims-gen writes one`);
    if (second !== undefined)
      throw new InputError(`either ${entry} or ${second} could be the guest; remove one`);
    const parts = await partsOf(folder, folder, entry);
    return { bytes: await assemble(parts), path: join(folder, 'build', `${parts.name}.wasm`) };
  },

  async buildFile({ path, cache, contract, glue }) {
    if (!contract)
      throw new InputError(
        `${path} needs a contract, to say what its functions take: open it with a comment that holds a \`\`\`gims block`,
      );
    syncFiles(
      cache,
      glue.filter((file) => file.path.startsWith('gims/')),
    );
    const parts = await partsOf(cache, dirname(path), path);
    const output = join(cache, 'module.wasm');
    await whenStale(output, JSON.stringify(parts), async () => {
      writeAll([{ path: output, content: await assemble(parts) }]);
      return [parts.engine];
    });
    return readInput(output);
  },
};
