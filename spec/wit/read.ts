import { decodeSource } from '../decode.js';
import { Diagnostics } from '../diagnostics.js';
import type { Contract } from '../model.js';
import type { ReadResult } from '../read.js';
import { applyRules } from '../rules.js';
import { decodePackages, type BinaryFile } from './binary/index.js';
import { Packages } from './packages.js';
import { parseFile } from './parse.js';
import type { FileSyntax } from './syntax.js';
import { toContract } from './to-contract.js';
import { WitError } from './tokens.js';
import { flawsIn } from './validity.js';
import { expandWorld } from './world.js';

const RENAME_HINT =
  'rename it, or move it into an exported interface; `include … with` can rename it in a world that is not yours';
const FLAW_HINT = 'gims reads it all the same, but other WIT tools will not';

export interface WitOptions {
  /** `plugin` or `my:package/plugin`; needed unless the package has exactly one world. */
  readonly world?: string | undefined;
}

export interface WitFile {
  readonly file: string;
  readonly content: string | Uint8Array;
}

/** The files of a WIT folder's own package, and those of each package under its `deps/`. */
export interface WitFolder {
  readonly root: readonly WitFile[];
  readonly dependencies: readonly (readonly WitFile[])[];
  /** The packages there that are not WIT text. */
  readonly binaries?: readonly BinaryFile[];
}

/** Reads one world of a WIT file as a contract. Never throws for a bad one. */
export function readWit(source: string | Uint8Array, { world }: WitOptions = {}): ReadResult {
  const diagnostics = new Diagnostics();
  const text = decodeSource(source, diagnostics);
  const contract =
    text === undefined
      ? undefined
      : readWorld(() => new Packages([parseFile(text, undefined)], []), world, diagnostics);
  return { contract, diagnostics: diagnostics.list(), text: text ?? '' };
}

/** As `readWit`, but each place carries its own file and text. */
export function readWitFolder(
  { root, dependencies, binaries = [] }: WitFolder,
  { world }: WitOptions = {},
): ReadResult {
  const diagnostics = new Diagnostics();
  const parseAll = (files: readonly WitFile[]): FileSyntax[] => files.map((file) => parse(file, diagnostics));
  const decoded = (): FileSyntax[] =>
    decodePackages(binaries, diagnostics).map((source) => parseFile(source.text, source));
  const contract = readWorld(
    () => new Packages(parseAll(root), dependencies.map(parseAll), decoded()),
    world,
    diagnostics,
  );
  return { contract, diagnostics: diagnostics.list(), text: '' };
}

function parse({ file, content }: WitFile, diagnostics: Diagnostics): FileSyntax {
  const decoding = new Diagnostics();
  const source = { file, text: decodeSource(content, decoding) ?? '' };
  for (const { severity, message, place, hint } of decoding.list()) {
    const inFile = { line: 1, column: 1, ...place, source };
    if (severity === 'error') throw new WitError(message, inFile, hint);
    diagnostics.warn(inFile, message, hint);
  }
  return parseFile(source.text, source);
}

function readWorld(
  gather: () => Packages,
  world: string | undefined,
  diagnostics: Diagnostics,
): Contract | undefined {
  try {
    const packages = gather();
    const root = packages.selectWorld(world);
    const expanded = expandWorld(root, packages);
    const contract = toContract(root, expanded, packages, diagnostics);
    applyRules(contract, diagnostics, RENAME_HINT);
    if (diagnostics.hasErrors) return undefined;
    for (const { place, reason } of flawsIn(packages, expanded)) {
      diagnostics.warn(place, `this is not valid WIT: ${reason}`, FLAW_HINT);
    }
    return contract;
  } catch (error) {
    if (!(error instanceof WitError)) throw error;
    diagnostics.error(error.place, error.message, error.hint);
    return undefined;
  }
}
