import { guestBackEnd, type GuestLanguage } from '../../generator/guest/registry.js';
import { GimsError } from '../../runtimes/core/errors.js';
import { formatEach, formatDiagnostics, type Diagnostic } from '../../spec/diagnostics.js';
import type { Contract } from '../../spec/model.js';
import { readInput } from '../support/files.js';
import { decodeLoosely, decodeText } from '../support/text-file.js';
import { cacheFor, nameOf } from './cache.js';
import { findBlock, leadingComments, type Block } from './comment.js';
import { LANGUAGES } from './languages.js';
import type { Source } from './toolchain.js';

/** Reads a lone file, and generates the glue for the contract in its leading comment. */
export async function readSource(path: string, language: GuestLanguage): Promise<Source> {
  const bytes = readInput(path);
  const text = decodeLoosely(bytes, path);
  const comments = leadingComments(text, LANGUAGES[language].comments);
  const block = findBlock('gims', { path, text, comments });
  // gims reads the contract itself, whatever the compiler makes of the rest.
  if (!LANGUAGES[language].keepsAnyBytes || block?.text.includes('\uFFFD')) decodeText(bytes, path);

  const report = (diagnostics: readonly Diagnostic[]): void => {
    if (diagnostics.some(({ severity }) => severity === 'error'))
      throw new GimsError('contract', formatDiagnostics(diagnostics, path, text));
    for (const warning of formatEach(diagnostics, path, text)) console.error(warning);
  };
  const { contract, diagnostics } = block
    ? await contractIn(block, nameOf(path))
    : { contract: undefined, diagnostics: [] };
  report(diagnostics);
  const output = contract && (await guestBackEnd(language)).generateGuest(contract);
  report(output?.diagnostics ?? []);
  return { path, text, comments, contract, glue: output?.files ?? [], cache: cacheFor(path) };
}

async function contractIn(
  { text }: Block,
  defaultName: string,
): Promise<{ contract: Contract | undefined; diagnostics: Diagnostic[] }> {
  const { readContract } = await import('../../spec/read.js');
  const margin = /^( *)[a-z]/m.exec(text)?.[1];
  const hasName = [...text.matchAll(/^( *)["']?name\b/gm)].some(([, indent]) => indent === margin);
  const lacksName = margin !== undefined && !hasName && !text.trimStart().startsWith('{');
  return readContract(lacksName ? `${text}${margin}name: ${defaultName}\n` : text);
}
