import { readFileSync } from 'node:fs';
import Handlebars from 'handlebars';
import { GENERATED_MARK, type GeneratedFile } from '../output.js';
import { blocksIndentedBy } from './shared/blocks.js';

type Fill = (name: string, view: object) => string;

/** Text, or its lines. */
type Paragraph = string | readonly string[];

/** `{{paragraphs items}}` puts a blank line between the items that are not empty, and indents all like itself. */
function paragraphs(
  items: Paragraph | readonly Paragraph[],
  { loc }: { loc: hbs.AST.SourceLocation },
): string {
  const texts = (typeof items === 'string' ? [items] : items).map((item) => [item].flat().join('\n'));
  const { indented } = blocksIndentedBy(' '.repeat(loc.start.column));
  return indented([texts.filter(Boolean).join('\n\n')])
    .join('\n')
    .trim();
}

const handlebars = Handlebars.create();
handlebars.registerHelper({ paragraphs });

/**
 * Returns a function that fills the `.hbs` files beside `moduleUrl`. Values go in unescaped and are never
 * read as templates, so a back end quotes them for its own language. `{{mark}}` is `GENERATED_MARK`,
 * and `{{include "name"}}` is another template, filled with the same view.
 */
export function templatesBeside(moduleUrl: string): Fill {
  const compiled = new Map<string, Handlebars.TemplateDelegate>();
  const fill: Fill = (name, view) => {
    let template = compiled.get(name);
    if (!template) {
      const source = readFileSync(new URL(`${name}.hbs`, moduleUrl), 'utf8').replaceAll('\r\n', '\n');
      template = handlebars.compile(source, { noEscape: true, strict: true });
      compiled.set(name, template);
    }
    const include = (other: string): string => fill(other, view).trimEnd();
    return template({ mark: GENERATED_MARK, ...view }, { helpers: { include } });
  };
  return fill;
}

/** For the path of each file, the name of its template. */
type Templates = Readonly<Record<string, string>>;

/** Returns a function that makes a project's files from the templates beside `moduleUrl`, all with one view. */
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
