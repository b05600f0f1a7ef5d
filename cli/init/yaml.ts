// The pieces of YAML that `init` writes, as lines.
import type { FunctionEntry, MemberRole } from '../../spec/model.js';

export function section(key: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : [`${key}:`, ...lines.map((line) => `  ${line}`)];
}

export function mapping(key: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [`${key}: {}`] : section(key, lines);
}

/** The top-level sections that have any lines, each after an empty line. */
export function sectionsText(sections: Record<string, readonly string[]>): string {
  return Object.entries(sections)
    .filter(([, lines]) => lines.length > 0)
    .map(([key, lines]) => `\n${section(key, lines).join('\n')}\n`)
    .join('');
}

/** A resource's entry. `keysOf` gives the lines of one of its members. */
export function resourceLines(
  name: string,
  members: readonly FunctionEntry[],
  keysOf: (entry: FunctionEntry) => string[],
): string[] {
  const withRole = (role: MemberRole): string[] =>
    members
      .filter(({ member }) => member?.role === role)
      .flatMap((entry) => mapping(entry.name, keysOf(entry)));
  const body = [
    ...withRole('constructor'),
    ...section('methods', withRole('method')),
    ...section('statics', withRole('static')),
  ];
  return mapping(name, mapping('resource', body));
}

/** The key that says an item's name in the `.wasm` file, if that is not `name`. */
export function linkLines(name: string, link: string): string[] {
  return name === link ? [] : [`link: ${yamlText(link)}`];
}

/** A double-quoted YAML scalar with nothing invisible in it. */
function yamlText(text: string): string {
  return JSON.stringify(text).replace(
    /[\p{C}\p{Zl}\p{Zp}]/gu,
    (char) => `\\U${(char.codePointAt(0) ?? 0).toString(16).padStart(8, '0')}`,
  );
}
