import { IndentationText, Project, QuoteKind, ts, type StatementStructures } from 'ts-morph';
import type { GeneratedFile } from '../output.js';
import { GENERATED_MARK } from '../output.js';

/** Prints a whole file from its structures in one pass: editing a growing source file is quadratic. */
export function printFile(
  path: string,
  preamble: readonly string[],
  statements: readonly (StatementStructures | string)[],
): GeneratedFile {
  const project = new Project({
    useInMemoryFileSystem: true,
    skipLoadingLibFiles: true,
    manipulationSettings: { indentationText: IndentationText.TwoSpaces, quoteKind: QuoteKind.Single },
  });
  const body = project.createSourceFile(path, { statements: [...statements] }).getFullText();
  return { path, text: tidy([`// ${GENERATED_MARK}`, ...preamble, unhang(body)].join('\n')) };
}

/** The same file as JavaScript and its declarations. */
export function toJavaScript({ path, text }: GeneratedFile, { declarations = true } = {}): GeneratedFile[] {
  const options = {
    fileName: path,
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.ESNext,
      newLine: ts.NewLineKind.LineFeed,
      verbatimModuleSyntax: true,
    },
  };
  return [
    { extension: '.$1js', code: ts.transpileModule(text, options).outputText },
    ...(declarations
      ? [{ extension: '.d.$1ts', code: ts.transpileDeclaration(text, options).outputText }]
      : []),
  ].map(({ extension, code }) => ({
    path: path.replace(/\.(m?)ts$/, extension),
    text: tidy(
      (code.startsWith(`// ${GENERATED_MARK}`) ? code : `// ${GENERATED_MARK}\n${code}`).replace(
        /^(?: {4})+/gm,
        (spaces) => spaces.slice(spaces.length / 2),
      ),
    ),
  }));
}

/** Leaves one blank line between top-level declarations, and no space at the end of a line. */
function tidy(text: string): string {
  return text
    .replace(/(?<! ) +$/gm, '')
    .replace(/([;}])\n(?=\/\*\*|(?:export|function|const|class) )/g, '$1\n\n')
    .replace(/\n{3,}/g, '\n\n');
}

/** ts-morph indents all but the first line of a type or initialiser once more, its closing bracket too. */
function unhang(text: string): string {
  let hanging: string | undefined;
  return text.replace(/^.+$/gm, (line) => {
    if (hanging !== undefined && line.startsWith(hanging)) return line.slice(2);
    const opening = /^(?:( *)export type|const) .* = [[{]?$/.exec(line);
    hanging = opening ? `${opening[1] ?? ''}  ` : undefined;
    return line;
  });
}
