// The Cargo project of a lone Rust file.
import { existsSync, lstatSync, readdirSync, realpathSync, rmSync, symlinkSync, cpSync } from 'node:fs';
import { basename, dirname, join, parse, resolve } from 'node:path';
import { parse as parseToml, stringify, TomlError } from 'smol-toml';
import { InputError } from '../../support/command.js';
import { nameOf, syncFiles } from '../cache.js';
import { errorAt, findBlock } from '../comment.js';
import { aliased, type Rename } from '../process.js';
import type { Source } from '../toolchain.js';
import { isTable, tableIn, type Table } from './toml.js';

/** Where a file with a contract is linked, so that its `mod bindings;` finds the glue. */
const BESIDE_GLUE = 'gims-source';
const PATH_KEYS = new Set(['path', 'build', 'readme', 'license-file']);

/** A program, which needs WASI, rather than a library of exports. */
export const isRustProgram = ({ text, contract }: Source): boolean =>
  !contract && /^(pub )?fn main\s*\(/m.test(text);

const rootOf = ({ path, contract }: Source): string =>
  contract ? `${BESIDE_GLUE}/${basename(path) === 'bindings.rs' ? 'lib.rs' : basename(path)}` : resolve(path);

function anchored(value: unknown, folder: string, key = '', parent = ''): unknown {
  // A dependency may be called `path` too; its value is then a version.
  if (typeof value === 'string')
    return PATH_KEYS.has(key) && !/dependencies$/.test(parent) ? resolve(folder, value) : value;
  if (Array.isArray(value)) return value.map((item) => anchored(item, folder));
  if (!isTable(value) || key === 'metadata') return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, item]) => [name, anchored(item, folder, name, key)]),
  );
}

export function ownManifest(source: Source): Table {
  const { path, text } = source;
  const cargo = findBlock('cargo', source);
  try {
    return anchored(parseToml(cargo?.text ?? ''), dirname(resolve(path))) as Table;
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const reason = error.message.split('\n')[0]?.replace('Invalid TOML document: ', '');
    throw errorAt(error, `the \`cargo\` block is not TOML: ${reason}`, path, text);
  }
}

/** The file's `cargo` block over the defaults. `rustVersion` keeps dependencies to what that compiler can build. */
export function manifestOf(source: Source, rustVersion: string | undefined): string {
  const own = ownManifest(source);
  const name = nameOf(source.path);
  const target = { name: `${name.toLowerCase()}_guest`, path: rootOf(source) };
  const profile = tableIn(own, 'profile');
  const defaults = {
    name,
    version: '0.1.0',
    edition: '2021',
    ...(rustVersion && { 'rust-version': rustVersion }),
  };
  const manifest = {
    ...own,
    package: { ...defaults, publish: false, ...tableIn(own, 'package') },
    ...(isRustProgram(source)
      ? { bin: [target] }
      : { lib: { 'crate-type': ['cdylib'], doctest: false, ...target, ...tableIn(own, 'lib') } }),
    profile: {
      ...profile,
      release: { 'codegen-units': 1, lto: true, strip: 'debuginfo', ...tableIn(profile, 'release') },
    },
    workspace: tableIn(own, 'workspace'),
  };
  return `${stringify(manifest).trim()}\n`;
}

/** Writes the project into the file's cache folder, and gives the user's names for what Cargo will print. */
export function writeProject(source: Source, rustVersion: string | undefined): Rename {
  const { path, text, cache, contract, glue } = source;
  if (contract && !/\bmod\s+bindings\s*;/.test(text)) {
    throw new InputError(
      `${path} has a contract, so it needs the line \`mod bindings;\` to take in the glue`,
    );
  }
  const moves: Record<string, string | undefined> = {
    'src/bindings.rs': `${BESIDE_GLUE}/bindings.rs`,
    'build.rs': 'build.rs',
  };
  syncFiles(cache, [
    { path: 'Cargo.toml', text: manifestOf(source, rustVersion) },
    ...glue.flatMap((file) => (moves[file.path] ? { path: moves[file.path] ?? '', text: file.text } : [])),
  ]);
  if (contract) linkBesideGlue(source);

  const folder = dirname(path) === '.' ? '' : join(dirname(path), '/');
  const glueFile = join(cache, BESIDE_GLUE, 'bindings.rs');
  return aliased(
    [join(cache, 'Cargo.toml'), path],
    [glueFile, glueFile],
    [`${BESIDE_GLUE}/bindings.rs`, glueFile],
    [join(cache, BESIDE_GLUE, '/'), folder],
    [`${BESIDE_GLUE}/`, folder],
    [resolve(path), path],
  );
}

/** Links the file, and each neighbour that it mentions, since `mod` and `include_str!` look beside it. */
function linkBesideGlue(source: Source): void {
  const folder = dirname(resolve(source.path));
  const words = new Set(source.text.match(/[\w-]+/g));
  const neighbours = readdirSync(folder).filter(
    (name) => name !== 'bindings.rs' && words.has(parse(name).name),
  );
  const links = new Map(
    neighbours.map((name) => [join(source.cache, BESIDE_GLUE, name), join(folder, name)]),
  );
  links.set(join(source.cache, rootOf(source)), resolve(source.path));
  for (const [link, target] of links) {
    if (!existsSync(target)) continue;
    if (existsSync(link) && lstatSync(link).isSymbolicLink() && realpathSync(link) === realpathSync(target))
      continue;
    rmSync(link, { recursive: true, force: true });
    try {
      symlinkSync(target, link);
    } catch {
      // Windows lets few users make links.
      cpSync(target, link, { recursive: true, preserveTimestamps: true });
    }
  }
}
