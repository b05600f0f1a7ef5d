// A program that stands in for clang: `node npm-clang.js BUNDLE ARGUMENTS...`, where BUNDLE is @yowasp/clang's code.
// That clang is WebAssembly and sees only the files that it is handed, so the sources go in and the outputs come out.
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, parse, relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isFile } from '../../support/files.js';

interface Tree {
  [name: string]: Tree | Uint8Array;
}

type Output = (bytes: Uint8Array | null) => void;

interface Bundle {
  readonly Exit: new () => Error & { code: number };
  /** Without `args`, it only loads the compiler. */
  runLLVM(args: null, files: Tree, options: object): Promise<unknown>;
  runClang(args: string[], files: Tree, options: object): Promise<Tree | undefined>;
}

/** Where clang finds the user's disk, clear of its own /usr. */
const MOUNT = '/gims-disk';
const OUTPUT_FLAGS = ['-o', '-MF'];
const INCLUDE = /^([ \t]*#[ \t]*(?:include|embed)[ \t]*)["<]([^">\n]+)[">]/gm;

const [bundle = '', ...given] = process.argv.slice(2);
const { root } = parse(process.cwd());
const mounted = (path: string): string => `${MOUNT}/${relative(root, path).replaceAll(sep, '/')}`;
const unmounted = (text: string): string => text.replaceAll(`${MOUNT}/`, root);

/** The folder in `tree` that stands for `folder`. */
function folderIn(tree: Tree, folder: string): Tree {
  const names = mounted(folder).split('/').filter(Boolean);
  return names.reduce((parent, name) => (parent[name] ??= {}) as Tree, tree);
}

const args = given.flatMap((arg) => (/^-I./.test(arg) ? ['-I', arg.slice(2)] : arg));
const after = (...flags: string[]): string[] =>
  args.filter((_, index) => flags.includes(args[index - 1] ?? ''));
const [outputs, includeFolders] = [after(...OUTPUT_FLAGS), after('-I')];
const sources = args.filter((arg) => !arg.startsWith('-') && !outputs.includes(arg) && isFile(arg));

// Whatever a source could include, whichever way its conditions go.
const files: Tree = {};
const inputs = new Set(sources.map((path) => resolve(path)));
for (const path of inputs) {
  // As Latin-1, every byte survives.
  const text = readFileSync(path, 'latin1').replace(INCLUDE, (line, directive: string, written: string) => {
    const name = Buffer.from(written, 'latin1').toString();
    const places = [dirname(path), ...includeFolders].map((folder) => resolve(folder, name));
    const found = places.filter(isFile);
    for (const place of found) inputs.add(place);
    // The package's file system passes over `..`, and so could give the wrong file.
    if (!name.split('/').includes('..') && !isAbsolute(name)) return line;
    const [place = name] = [...found, ...places];
    return `${directive}"${Buffer.from(mounted(place)).toString('latin1')}"`;
  });
  folderIn(files, dirname(path))[parse(path).base] = new Uint8Array(Buffer.from(text, 'latin1'));
}
for (const folder of [...includeFolders, ...outputs.map((path) => dirname(path))]) folderIn(files, folder);

const paths = new Set([...sources, ...outputs, ...includeFolders]);
const here = mounted('.').replace(/\/?$/, '/');
const mountedArgs = args.map((arg) => (paths.has(arg) ? mounted(arg) : arg));

const printed: Uint8Array[] = [];
const collect: Output = (bytes) => void (bytes && printed.push(bytes.slice()));
const clang = (await import(pathToFileURL(bundle).href)) as Bundle;
// `runClang` would print its progress in loading, whatever it is told.
await clang.runLLVM(null, {}, { fetchProgress() {} });
try {
  const options = { stdout: collect, stderr: collect, decodeASCII: false };
  const made =
    (await clang.runClang(['clang', `-ffile-prefix-map=${here}=`, ...mountedArgs], files, options)) ?? {};
  for (const path of outputs) {
    const bytes = folderIn(made, dirname(path))[parse(path).base] as Uint8Array;
    writeFileSync(path, after('-MF').includes(path) ? unmounted(Buffer.from(bytes).toString()) : bytes);
  }
} catch (error) {
  if (!(error instanceof clang.Exit)) throw error;
  process.exitCode = error.code;
}

// The package mixes the answer to a question with the messages.
const stream = args.some((arg) => /^--?(print-|version)/.test(arg)) ? process.stdout : process.stderr;
stream.write(unmounted(Buffer.concat(printed).toString().replaceAll(here, '')));
