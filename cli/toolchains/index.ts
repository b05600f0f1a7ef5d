// From a project folder or a lone source file to a module.
import { statSync } from 'node:fs';
import { basename, dirname, extname, join, parse, resolve } from 'node:path';
import type { GuestLanguage } from '../../generator/guest/registry.js';
import type { Contract } from '../../spec/model.js';
import { InputError } from '../support/command.js';
import { fileError, isFile, isModule, readInput } from '../support/files.js';
import { mismatchesOf } from '../support/misbuilt.js';
import { describeProgress } from '../support/progress/index.js';
import { decodeLoosely } from '../support/text-file.js';
import { findLanguage, LANGUAGES, listOfEach } from './languages.js';
import { readSource } from './source.js';
import type { Built, Language, Toolchain } from './toolchain.js';

export interface BuiltGuest extends Required<Built> {
  /** From a lone file's `gims` block. */
  readonly contract: Contract | undefined;
}

const toolchainOf = async (language: GuestLanguage): Promise<Toolchain> =>
  (await LANGUAGES[language].load()).toolchain;

const languageOfFile = (path: string): GuestLanguage | undefined =>
  findLanguage(({ extensions }) => extensions.includes(extname(path)));

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch (cause) {
    throw fileError('read', path, cause);
  }
}

export function isBuildable(path: string): boolean {
  return isFolder(path) || languageOfFile(path) !== undefined;
}

/** Builds for release. `path` in the result is where the module belongs, and may not be written yet. */
export async function buildGuest(path: string): Promise<BuiltGuest> {
  describeProgress(`building ${path}`);
  if (isFolder(path)) return buildProject(languageOfProject(path), path);
  // A TypeScript project's starter ends as a lone file of AssemblyScript does.
  const language = findLanguage((each) => projectStartedBy(path, each) !== undefined) ?? languageOfFile(path);
  if (!language) {
    throw new InputError(
      `cannot build ${path}: name a project's folder, or a file that ends in ${listOfEach('extensions')}`,
    );
  }
  const folder = projectStartedBy(path, LANGUAGES[language]);
  return folder === undefined ? buildFile(language, path) : buildProject(language, folder, path);
}

function languageOfProject(folder: string): GuestLanguage {
  const language =
    findLanguage(({ marker }) => isFile(join(folder, marker))) ??
    findLanguage((each) => each.isSubproject?.(folder) ?? false);
  if (language) return language;
  throw new InputError(
    `${folder} is not a guest project: it has none of ${listOfEach('marker')}; gims-gen writes one`,
  );
}

/** A project's own starter is no lone file: without the glue round it, it would build into something else. */
function projectStartedBy(file: string, language: Language): string | undefined {
  const { starter, marker, starterMarker = marker } = language;
  const folder = join(file, ...starter.split('/').map(() => '..'));
  const isStarter = resolve(folder, starter) === resolve(file) && isFile(join(folder, starterMarker));
  return isStarter && !decodeLoosely(readInput(file), file).includes('```gims') ? folder : undefined;
}

async function buildProject(language: GuestLanguage, folder: string, starter?: string): Promise<BuiltGuest> {
  const { bytes, path } = await (await toolchainOf(language)).buildProject(folder, starter);
  assertModule(bytes, path ?? folder);
  // A generated guest lies in <contract's name>/guest/<language>.
  const full = resolve(folder);
  const name = basename(basename(dirname(full)) === 'guest' ? dirname(dirname(full)) : full);
  return { bytes, path: path ?? join(folder, `${name}.wasm`), contract: undefined };
}

async function buildFile(language: GuestLanguage, path: string): Promise<BuiltGuest> {
  const source = await readSource(path, language);
  const bytes = await (await toolchainOf(language)).buildFile(source);
  assertModule(bytes, path);
  const { contract } = source;
  if (contract) await assertLinks(contract, bytes);
  return { bytes, path: join(dirname(path), `${parse(path).name}.wasm`), contract };
}

/** A compiler that was set up for something else succeeds too, with an archive or a native program. */
function assertModule(bytes: Uint8Array, path: string): void {
  if (!isModule(bytes))
    throw new InputError(`building ${path} succeeded, but what it made is not a WebAssembly module`);
}

async function assertLinks(contract: Contract, bytes: Uint8Array<ArrayBuffer>): Promise<void> {
  const [{ describeContract }, { planLink }, { linkError }, { compileModuleSync }] = await Promise.all([
    import('../../generator/host/descriptor.js'),
    import('../../runtimes/abi/link.js'),
    import('../../runtimes/core/link.js'),
    import('../../runtimes/core/module.js'),
  ]);
  const { info } = compileModuleSync(bytes);
  const mismatches = mismatchesOf(info, planLink(describeContract(contract), info));
  if (mismatches.length > 0) throw linkError(mismatches);
}
