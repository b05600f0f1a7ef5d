import type { Contract, Entry } from '../../../spec/model.js';
import { kebabCase } from '../../../spec/names.js';
import type { Output } from '../../output.js';
import { docLines } from '../../text.js';
import { fullNameOf } from '../shared/contract.js';
import { destructorOf, intrinsicsOf, isGuests } from '../shared/resources.js';
import { UniqueNames } from '../shared/unique-names.js';
import { filesBeside } from '../templates.js';
import { constantLines, exportLines, importLines } from './entries.js';
import { glueOf } from './glue.js';
import { layoutParagraphs } from './layouts.js';
import { commented } from './text.js';

export { greeter, guideTo } from './guide.js';

const files = filesBeside(import.meta.url);

/** The identifiers in the templates. */
const OWN_IDS = ['memory', 'heap_start', 'heap_top', 'allocate', 'free_all'];

export function generateGuest(contract: Contract): Output {
  const { heap, fingerprints, mainMemory, hasSeveralMemories, isWritten, freesHeap } = glueOf(contract);
  const ids = new UniqueNames(OWN_IDS);
  const idOf = (entry: Entry, wanted: string): string =>
    entry === mainMemory ? 'memory' : ids.claim(wanted);
  const exports = contract.exports.map((entry) => {
    const lines = exportLines(entry, idOf(entry, fullNameOf(entry)), freesHeap(entry));
    return isWritten(entry) ? lines : commented(['Optional: uncomment it to export it.', ...lines]);
  });
  const imports = contract.imports.flatMap((module) => [
    commented(docLines(module.doc)),
    ...module.entries.map((entry) =>
      importLines(module, entry, idOf(entry, `${module.name}.${fullNameOf(entry)}`)),
    ),
  ]);
  const intrinsics = contract.resources
    .flatMap(intrinsicsOf)
    .map(({ module, entry }) => importLines(module, entry, ids.claim(`${module.name}.${entry.name}`)));
  const destructors = contract.resources
    .filter(isGuests)
    .map(destructorOf)
    .map((entry) => exportLines(entry, ids.claim(entry.name), false));
  const constants = contract.constants.map((constant) => constantLines(constant, ids.claim(constant.name)));

  const sections = Object.entries({
    Types: layoutParagraphs(contract).map(commented),
    Imports: imports,
    Handles: intrinsics,
    Constants: constants,
    Exports: exports,
    Destructors: destructors,
  }).flatMap(([title, items]) => (items.flat().length > 0 ? { title, items } : []));

  const view = {
    doc: commented(docLines(contract.doc)),
    sections,
    heap,
    fingerprints,
    name: kebabCase(contract.name),
    contractName: contract.name,
    flags: hasSeveralMemories ? ' --enable-multi-memory' : '',
  };
  return {
    files: files(view, { 'skeleton.wat': 'skeleton.wat' }, { 'guest.wat': 'guest.wat' }),
    diagnostics: [],
  };
}
