// Keeps of a source map what a guest needs in order to say where it failed.
import { SourceMap, type SourceMapPayload } from 'node:module';
import type { Origins } from '../../../runtimes/script/places.js';

/** `nameOf` gives a source's name in messages, or nothing for one that messages pass over. */
export function originsOf(
  code: string,
  map: string,
  nameOf: (source: string) => string | undefined,
): Origins {
  const payload = JSON.parse(map) as SourceMapPayload;
  const sourceMap = new SourceMap(payload);
  const named = payload.sources.flatMap((source) => {
    const name = nameOf(source);
    return name === undefined ? [] : [{ source, name }];
  });
  const indices = new Map(named.map(({ source }, index) => [source, index]));

  function spansOf(text: string, row: number): string {
    const spans: string[] = [];
    let last = '';
    for (const { index: column } of text.matchAll(/[\w$]+/g)) {
      const entry = sourceMap.findEntry(row, column);
      const isKnown = 'originalSource' in entry && indices.has(entry.originalSource);
      const origin = isKnown ? `,${indices.get(entry.originalSource)},${entry.originalLine + 1}` : '';
      if (origin !== last) spans.push(`${spans.length > 0 ? column : 0}${origin}`);
      last = origin;
    }
    return spans.join(';');
  }
  return { files: named.map(({ name }) => name), table: code.split('\n').map(spansOf).join('\n') };
}
