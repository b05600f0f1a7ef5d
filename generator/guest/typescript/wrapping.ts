// What `gims build` puts round a project's glue: the script's entry point, and a core module that faces the host.
// The two pass each call's core values through a row of eight-byte slots, so that one engine serves every contract.
import type { CoreType } from '../../../spec/layout.js';
import { quote } from '../../text.js';
import { SLOT_SIZE } from '../shared/locations.js';
import { templatesBeside } from '../templates.js';
import { quote as quoteForWat } from '../wat/text.js';
import type { CoreLink, Links } from './links.js';

const fill = templatesBeside(import.meta.url);

const slotOf = (type: CoreType, index: number): object => ({
  type,
  index,
  offset: index * SLOT_SIZE,
  // In JavaScript, as an element of a typed array.
  cell: `slots.${type}[${type.endsWith('32') ? 2 * index : index}]`,
});

function viewOf({ imports, exports, fingerprints }: Links, quoted: (text: string) => string): object {
  const callView = ({ name, params, results: [result] }: CoreLink): object => ({
    name: quoted(name),
    params: params.map(slotOf),
    result: result && slotOf(result, 0),
  });
  return {
    imports: imports.map((link) => ({ ...callView(link), module: quoted(link.module) })),
    exports: exports.map(callView),
    fingerprints,
  };
}

/** The engine's side of the shell, as WIT. */
export const engineWorld = (): string => fill('engine', {});

export const entryOf = (links: Links): string => fill('entry', viewOf(links, quote));

/** As WebAssembly text. */
export const shellOf = (links: Links): string => fill('shell', viewOf(links, quoteForWat));
