// The link check that the Store API and generated bindings share: the mismatches at once, before any guest code.
import { formatExtern, type ExternType, type ModuleImport } from '../wasm/types.js';
import { MAX_LISTED } from './bounds.js';
import { GimsError } from './errors.js';
import { isError } from './realm.js';
import { withPrintableMessage } from './stack.js';
import { messageOf, printable, quoted, shortened } from './text.js';

/** Finds, in a type's text, a reference that has subtypes or supertypes. */
export const GC_REFERENCE = /\(ref |(any|eq|i31|struct|array|null\w*)ref/;

/** Keeps as many as an error lists. A small module can disagree with its host in a million ways. */
export class Mismatches {
  readonly #texts = new Set<string>();

  add(...texts: readonly string[]): this {
    for (const text of texts) if (this.#texts.size <= MAX_LISTED) this.#texts.add(text);
    return this;
  }

  /** The last one says so if there are more. */
  list(): string[] {
    return [...this.#texts].map((text, index) =>
      index < MAX_LISTED ? text : 'and more that are not listed',
    );
  }
}

/** Of preview 1, or an interface of WASI 0.2. */
export function isWasiNamespace(namespace: string): boolean {
  return /^(wasi_(snapshot_preview1|unstable)|(cm32p2\|)?wasi:.+@0\.2(\.\d+)?)$/.test(namespace);
}

export function importName({ module, name }: { module: string; name: string }): string {
  return quoted(`${shortened(module)}.${shortened(name)}`);
}

/** A type as a message shows it. */
export function typeText(type: ExternType): string {
  return shortened(formatExtern(type));
}

/** Whether `offered` can stand where `wanted` is asked for. Subtyping among GC types is left to the engine. */
export function satisfies(offered: ExternType, wanted: ExternType): boolean {
  if (offered.kind !== wanted.kind) return false;
  if ('min' in offered && 'min' in wanted) {
    if (offered.min < wanted.min || (offered.max ?? Infinity) > (wanted.max ?? Infinity)) return false;
    offered = { ...offered, min: wanted.min, max: wanted.max };
  }
  const texts = [formatExtern(offered), formatExtern(wanted)];
  return texts[0] === texts[1] || texts.every((text) => GC_REFERENCE.test(text));
}

/** Compares a module's imports with what `offer` has for each, where `undefined` means nothing. */
export function findImportMismatches(
  imports: readonly ModuleImport[],
  offer: (entry: ModuleImport) => ExternType | undefined,
): string[] {
  const mismatches = new Mismatches();
  for (const entry of imports) {
    const offered = offer(entry);
    if (offered && satisfies(offered, entry.type)) continue;
    const instead = offered ? `but the host has ${typeText(offered)}` : 'which the host does not have';
    mismatches.add(`the module imports ${importName(entry)} as ${typeText(entry.type)}, ${instead}`);
  }
  return mismatches.list();
}

export function linkError(mismatches: readonly string[], options?: { cause: unknown }): GimsError {
  const lines = new Mismatches().add(...mismatches).list();
  const message = `cannot link the module:${lines.map((line) => `\n  - ${printable(line)}`).join('')}`;
  return new GimsError('link', message, options);
}

/** What the engine threw from instantiation, if it is about the imports or the memory rather than the guest's code. */
export function instantiationError(cause: unknown): GimsError | undefined {
  // Only the engine can check the type of a global or memory that the host made.
  if (isError(cause, 'LinkError'))
    return linkError([messageOf(cause)], { cause: withPrintableMessage(cause) });
  if (isError(cause, 'RangeError') && cause.message.startsWith('WebAssembly.')) {
    return new GimsError('limit', `cannot create the instance: ${messageOf(cause)}`, { cause });
  }
  return undefined;
}
