import type { GeneratedFile } from '../../../output.js';
import { templatesBeside } from '../../templates.js';

/** For the path of each file, the name of its template. */
type Templates = Readonly<Record<string, string>>;

/** Returns a function that fills the templates beside `moduleUrl` with one view. */
export function filesBeside(
  moduleUrl: string,
): (view: object, glue: Templates, starters?: Templates) => GeneratedFile[] {
  const fill = templatesBeside(moduleUrl);
  return (view, glue, starters = {}) =>
    Object.entries({ ...glue, ...starters }).map(([path, template]) => ({
      path,
      text: fill(template, view),
      starter: path in starters,
    }));
}
