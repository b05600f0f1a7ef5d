// What of a contract a guest can have when LLVM compiles and links it.
import type {
  Contract,
  Entry,
  Export,
  FunctionEntry,
  ImportModule,
  MemoryEntry,
} from '../../../spec/model.js';
import type { Diagnostic } from '../../../spec/diagnostics.js';
import { leftOut } from './unsupported.js';

const PAGE = 0x1_0000;
const LARGEST_STACK = 16 * PAGE;

function sizeFlags({ min, max }: MemoryEntry, imported: boolean): string[] {
  // The linker's own choice is at least one page; but an import must fit whatever the host may give.
  const initial = imported || min > 1 ? Math.max(min, 1) : undefined;
  const room = initial ?? max;
  return [
    ...(room === undefined ? [] : [`-zstack-size=${Math.min(LARGEST_STACK, (room * PAGE) / 2)}`]),
    ...(initial === undefined ? [] : [`--initial-memory=${initial * PAGE}`]),
    ...(max === undefined ? [] : [`--max-memory=${max * PAGE}`]),
  ];
}

/** The flags that give a module the contract's memory, and a warning for each memory they cannot give. */
export function memoryFlags(
  contract: Contract,
  language: string,
): { flags: string[]; diagnostics: Diagnostic[] } {
  const memories = [
    ...contract.imports.flatMap((module) => module.entries.map((entry) => ({ entry, from: module.link }))),
    ...contract.exports.map((entry) => ({ entry, from: undefined })),
  ];
  let flags: string[] | undefined;
  const diagnostics: Diagnostic[] = [];
  for (const { entry, from } of memories) {
    if (entry.kind !== 'memory') continue;
    if (flags) {
      diagnostics.push(leftOut(language, entry, 'it has only one memory'));
    } else if (entry.link !== 'memory' || (from !== undefined && from !== 'env')) {
      diagnostics.push(leftOut(language, entry, 'its linker only exports `memory` or imports `env.memory`'));
    } else {
      flags = from === undefined ? sizeFlags(entry, false) : ['--import-memory', ...sizeFlags(entry, true)];
    }
  }
  return { flags: flags ?? [], diagnostics };
}

export type ExportedFunction = Export & FunctionEntry;

export interface Linkable {
  readonly imports: readonly { module: ImportModule; functions: readonly FunctionEntry[] }[];
  readonly exports: readonly ExportedFunction[];
  readonly memoryFlags: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

/** The functions that a guest can import and export, the flags for its memory, and a warning for all else. */
export function linkableOf(contract: Contract, language: string): Linkable {
  const diagnostics: Diagnostic[] = [];
  const canLink = <E extends Entry>(entry: E, module?: ImportModule): entry is E & FunctionEntry => {
    switch (entry.kind) {
      case 'function': {
        const isNameable = [entry.link, module?.link].every((link) => link !== '' && !link?.includes('\0'));
        if (!isNameable)
          diagnostics.push(leftOut(language, entry, 'it cannot link a name that is empty or holds a NUL'));
        return isNameable;
      }
      case 'global': {
        const hint = 'a function that returns the value works in every language';
        diagnostics.push(leftOut(language, entry, `${language} cannot declare WebAssembly globals`, hint));
        return false;
      }
      case 'memory':
        return false;
    }
  };
  const imports = contract.imports
    .map((module) => ({ module, functions: module.entries.filter((entry) => canLink(entry, module)) }))
    .filter(({ functions }) => functions.length > 0);
  const exports = contract.exports.filter((entry) => canLink(entry));
  const memory = memoryFlags(contract, language);
  return {
    imports,
    exports,
    memoryFlags: memory.flags,
    diagnostics: [...diagnostics, ...memory.diagnostics],
  };
}
