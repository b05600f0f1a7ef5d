// Finds the files of a WIT contract: one file, or a folder with its dependencies under deps/.
import { readdirSync, statSync, type Stats } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../../runtimes/core/text.js';
import { MAX_FILE_BYTES, mebibytes } from '../../spec/limits.js';
import type { ReadResult } from '../../spec/read.js';
import type { BinaryFile } from '../../spec/wit/binary/index.js';
import { readWit, readWitFolder, type WitFile, type WitOptions } from '../../spec/wit/read.js';
import { InputError } from './command.js';
import { fileError, readInput } from './files.js';
import { importJco } from './jco.js';

export function isWit(path: string): boolean {
  return hasWitExtension(path) || statOf(path).isDirectory();
}

export async function readWitAt(path: string, options: WitOptions = {}): Promise<ReadResult> {
  let bytes = 0;
  const read = (file: string): WitFile => {
    const stats = statOf(file);
    if (!stats.isFile()) throw new InputError(`cannot read ${file}: not a regular file`);
    bytes += stats.size;
    if (bytes > MAX_FILE_BYTES) {
      throw new InputError(`${path} holds more WIT than the limit of ${mebibytes(MAX_FILE_BYTES)}`);
    }
    return { file, content: readInput(file) };
  };
  const filesOf = (entry: string): WitFile[] =>
    (statOf(entry).isDirectory() ? entriesOf(entry) : [entry]).filter(hasWitExtension).map(read);

  if (!statOf(path).isDirectory()) return readWit(read(path).content, options);
  const root = filesOf(path);
  if (root.length === 0) throw new InputError(`cannot read ${path}: it is a folder, and holds no .wit file`);
  const deps = join(path, 'deps');
  const entries = entriesOf(path).includes(deps) ? entriesOf(deps) : [];
  const dependencies = entries.map(filesOf).filter((files) => files.length > 0);
  const encoded = entries.filter((entry) => /\.wa(sm|t)$/i.test(entry) && statOf(entry).isFile());
  return readWitFolder({ root, dependencies, binaries: await readBinaries(encoded) }, options);
}

async function readBinaries(files: readonly string[]): Promise<BinaryFile[]> {
  const binaries: BinaryFile[] = [];
  let room = MAX_FILE_BYTES;
  for (const file of files) {
    try {
      const { size } = statOf(file);
      if (size > room)
        throw new InputError(`packages in this form may take ${mebibytes(MAX_FILE_BYTES)} in all`);
      room -= size;
      binaries.push({ file, content: await readBinary(file) });
    } catch (error) {
      // An assembler's message goes on to quote the source.
      binaries.push({ file, failure: messageOf(error).replace(/\n.*/s, '') });
    }
  }
  return binaries;
}

/** The assembler that gims brings knows only core modules. */
async function readBinary(file: string): Promise<Uint8Array> {
  const bytes = readInput(file);
  if (!/\.wat$/i.test(file)) return bytes;
  return (await importJco('a package as .wat')).parse(new TextDecoder().decode(bytes));
}

function hasWitExtension(path: string): boolean {
  return /\.wit$/i.test(path);
}

function entriesOf(folder: string): string[] {
  try {
    const names = readdirSync(folder).filter((name) => !name.startsWith('.'));
    return names.sort().map((name) => join(folder, name));
  } catch (cause) {
    throw fileError('read', folder, cause);
  }
}

function statOf(path: string): Stats {
  try {
    return statSync(path);
  } catch (cause) {
    throw fileError('read', path, cause);
  }
}
