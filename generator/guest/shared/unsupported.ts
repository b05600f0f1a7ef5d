import type { Entry } from '../../../spec/model.js';
import type { Diagnostic } from '../../../spec/diagnostics.js';

/** The warning for an entry that a language's glue leaves out. `why` completes "…, because". */
export function leftOut(language: string, entry: Entry, why: string, hint?: string): Diagnostic {
  return {
    severity: 'warning',
    message: `the ${language} guest leaves out the ${entry.kind} \`${entry.name}\`, because ${why}`,
    place: entry.place,
    hint,
  };
}
