interface Blocks {
  /** A line that holds line breaks counts as several. Blank lines stay blank. */
  readonly indented: (lines: readonly string[]) => string[];
  /** `head {`, the indented `body`, and `}` with `tail` after it. */
  readonly block: (head: string, body: readonly string[], tail?: string) => string[];
}

export function blocksIndentedBy(indent: string): Blocks {
  const indented: Blocks['indented'] = (lines) =>
    lines.flatMap((text) => text.split('\n')).map((line) => line && indent + line);
  return { indented, block: (head, body, tail = '') => [`${head} {`, ...indented(body), `}${tail}`] };
}
