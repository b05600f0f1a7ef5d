// A contract's docs in a Markdown page. Their code and emphasis stay, but they cannot add HTML, a link or a heading.
import { docLines } from '../../text.js';

const SPAN_OR_MARKUP = /(`[^`]+`(?!`))|[\\`<[~]/g;
/** What would make a heading of this line, or of the one above. */
const HEADING_MARK = /^([\s>*+\d.)-]*)(#|[=-](?=[\s=-]*$))/;
/** A whole block of code, captured so that `split` keeps it. */
const FENCED = /^(```[\w-]*\n(?:(?!.*```).*\n)*```)$/m;

const escaped = (line: string): string =>
  line
    .replace(SPAN_OR_MARKUP, (match, span: string | undefined) => span ?? `\\${match}`)
    .replace(HEADING_MARK, '$1\\$2');

/** For a list's item. */
export const docAsLine = (doc: string | undefined): string =>
  escaped(docLines(doc).filter(Boolean).join(' '));

export function docAsParagraphs(doc: string | undefined): string {
  const parts = docLines(doc).join('\n').split(FENCED);
  return parts.map((part, index) => (index % 2 ? part : part.split('\n').map(escaped).join('\n'))).join('');
}
