// The README of a guest project, for an author who has only that folder.
import type { Diagnostic } from '../../../spec/diagnostics.js';
import type { Contract } from '../../../spec/model.js';
import type { GeneratedFile } from '../../output.js';
import type { Guide } from '../guide.js';
import { templatesBeside } from '../templates.js';
import { docAsLine, docAsParagraphs } from './markdown.js';
import { referenceOf } from './reference.js';

const fill = templatesBeside(import.meta.url);

/** `starter` is the file in which the author writes, and `warnings` are those of the language's back end. */
export function readmeOf(
  contract: Contract,
  guide: Guide,
  starter: string,
  warnings: readonly Diagnostic[],
): GeneratedFile {
  const text = fill('readme', {
    ...guide,
    starter,
    name: contract.name,
    version: contract.version ?? '',
    doc: docAsParagraphs(contract.doc),
    warnings: warnings.map(({ message }) => docAsLine(message)),
    reference: referenceOf(contract),
  });
  return { path: 'README.md', text, optional: true };
}
