// The fields of a module that are not the author's to write.
import { fingerprintExports } from '../../../spec/fingerprint.js';
import type { Contract, Direction, Entry, Export } from '../../../spec/model.js';
import { signatureOf } from '../../../spec/signature.js';
import { isFunction } from '../../../spec/types.js';
import { templatesBeside } from '../templates.js';
import { cleanUpOf } from './entries.js';

const fill = templatesBeside(import.meta.url);

const usesMemory = (entry: Entry, direction: Direction): boolean =>
  isFunction(entry) && signatureOf(entry, direction).needs !== undefined;

export interface Glue {
  /** The section with the allocator, or nothing if no call needs one. */
  readonly heap: string;
  readonly fingerprints: string;
  /** The memory that the heap is in, if the contract names one. */
  readonly mainMemory: Entry | undefined;
  readonly hasSeveralMemories: boolean;
  /** Whether the skeleton has the export in force, rather than in a comment. */
  readonly isWritten: (entry: Export) => boolean;
  /** Whether a call may leave something on the heap. */
  readonly freesHeap: (entry: Export) => boolean;
}

export function glueOf(contract: Contract): Glue {
  const imported = contract.imports.flatMap((module) => module.entries);
  const importsUseMemory = imported.some((entry) => usesMemory(entry, 'import'));
  const hasHeap = importsUseMemory || contract.exports.some((entry) => usesMemory(entry, 'export'));

  const isMain = (entry: Export): boolean => entry.kind === 'memory' && entry.link === 'memory';
  const isWritten = (entry: Export): boolean => !entry.optional || (hasHeap && isMain(entry));
  const written = contract.exports.filter(isWritten);
  const memories = [...imported, ...written].filter(({ kind }) => kind === 'memory');
  const exportedMain = written.find(isMain);
  const mainMemory = exportedMain ?? memories[0];
  const hasSeveralMemories = memories.length > 1;
  return {
    heap: fill('heap', {
      hasHeap,
      definesMemory: !mainMemory,
      exportsMemory: mainMemory && !exportedMain,
      // An instruction names its memory only where there are several.
      memory: hasSeveralMemories ? ' $memory' : '',
    }),
    fingerprints: fill('fingerprints', { fingerprints: fingerprintExports(contract) }),
    mainMemory,
    hasSeveralMemories,
    isWritten,
    // Any export may call an import, and so leave that import's values on the heap.
    freesHeap: (entry) => importsUseMemory || usesMemory(entry, 'export'),
  };
}

/** What to add to a lone module: fingerprints and, if asked, the whole heap. */
export function glueFields(contract: Contract, withHeap: boolean): string {
  const { heap, fingerprints, isWritten, freesHeap } = glueOf(contract);
  if (!withHeap) return fingerprints;
  const cleaned = contract.exports.filter(isFunction).filter((entry) => isWritten(entry) && freesHeap(entry));
  return heap + cleaned.map((entry) => `  ${cleanUpOf(entry)}\n`).join('') + fingerprints;
}
