// The packages in the binary files under deps/, as WIT text.
import type { Diagnostics } from '../../diagnostics.js';
import type { Place } from '../../model.js';
import { Undecodable } from './bytes.js';
import { PackageDecoder, type DecodedItem } from './decode.js';

export type BinaryFile = { readonly file: string } & (
  { readonly content: Uint8Array } | { readonly failure: string }
);

type Source = NonNullable<Place['source']>;

/**
 * A text for each package that the files hold or repeat parts of. A file that cannot be read is only a warning,
 * since the world may not need it.
 */
export function decodePackages(files: readonly BinaryFile[], diagnostics: Diagnostics): Source[] {
  const decoder = new PackageDecoder();
  const packages = new Map<string, { file: string; items: Map<string, Map<string, string>> }>();
  for (const binary of files) {
    for (const { package: owner, form, name, members } of itemsIn(binary, decoder, diagnostics)) {
      const known = packages.get(owner) ?? {
        file: binary.file,
        items: new Map<string, Map<string, string>>(),
      };
      const lines = known.items.get(`${form} ${name}`) ?? new Map<string, string>();
      for (const [key, line] of members) {
        // Where only a resource's name is repeated, its line is the shorter one.
        if (line.length > (lines.get(key)?.length ?? 0)) lines.set(key, line);
      }
      known.items.set(`${form} ${name}`, lines);
      packages.set(owner, known);
    }
  }
  return [...packages].map(([owner, { file, items }]) => {
    const blocks = [...items].map(([head, lines]) => [`${head} {`, ...lines.values()].join('\n  ') + '\n}');
    return { file: `${file} (${owner})`, text: [`package ${owner};`, ...blocks].join('\n') };
  });
}

function itemsIn(binary: BinaryFile, decoder: PackageDecoder, diagnostics: Diagnostics): DecodedItem[] {
  try {
    if ('failure' in binary) throw new Undecodable(binary.failure);
    return decoder.decode(binary.content);
  } catch (error) {
    if (!(error instanceof Undecodable)) throw error;
    const place = { line: 1, column: 1, source: { file: binary.file, text: '' } };
    diagnostics.warn(place, `this file is left out: ${error.message}`);
    return [];
  }
}
