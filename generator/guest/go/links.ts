// The names under which Go can link an entry. The host also accepts those of the contract's WIT form.
import type { Contract, Entry, Export, ImportModule, Linked } from '../../../spec/model.js';
import type { Diagnostic } from '../../../spec/diagnostics.js';
import { witEntryName, witExportName, witModuleName } from '../../../spec/wit-names.js';
import { leftOut } from '../shared/unsupported.js';

/** A `//go:` directive has no quoting. */
const WRITABLE = /^[^\s\p{Cc}\p{Cf}]+$/u;

/** An export's name is also its linker symbol, and these are the toolchain's or may be a Go function's. */
const LINKER_SYMBOL =
  /^(memchr|memcmp|cmpbody|memeqbody|gcWriteBarrier|wasm_(export|pc_f)_\w+|_rt0_\w+|(go|type):[^#]*|[\w/]+\.[\w.(*)·-]+)$/;

/** The fewest pages that a Go module starts with. */
const SMALLEST_MEMORY = 16;

/** Returns the first name for an entry that `fits`: its own, or else one that no other entry has. */
function chooser(
  siblings: readonly Linked[],
  fits: (name: string) => boolean,
): (entry: Linked, ...others: string[]) => string | undefined {
  const links = new Set(siblings.map((entry) => entry.link));
  return (entry, ...others) => [entry.link, ...others.filter((name) => !links.has(name))].find(fits);
}

export interface Links {
  /** What follows `//go:wasmimport` or `//go:wasmexport`, for each function that the glue holds. */
  readonly directives: ReadonlyMap<Entry, string>;
  /** The same for a resource's intrinsic, which is in a `module`, or its destructor. Go can write their own names. */
  readonly directiveOf: (entry: Linked, module?: Linked) => string;
  readonly diagnostics: readonly Diagnostic[];
}

export function linksOf(contract: Contract): Links {
  const directives = new Map<Entry, string>();
  const modules = new Map<string, string | undefined>();
  const diagnostics: Diagnostic[] = [];
  const add = (entry: Entry, ...names: (string | undefined)[]): void => {
    if (entry.kind !== 'function') {
      const isRequired = 'optional' in entry && !entry.optional;
      const hint = isRequired
        ? 'a host refuses a Go guest unless this export has `optional: true`'
        : undefined;
      diagnostics.push(leftOut('Go', entry, `Go cannot declare a WebAssembly ${entry.kind}`, hint));
    } else if (names.includes(undefined)) {
      diagnostics.push(
        leftOut('Go', entry, 'Go cannot link a function under its name', 'give it another `link`'),
      );
    } else {
      directives.set(entry, names.join(' '));
    }
  };

  const writable = (name: string): boolean => WRITABLE.test(name);
  const moduleName = chooser(contract.imports, writable);
  const addImports = (module: ImportModule): void => {
    const from = moduleName(module, witModuleName(contract, module));
    modules.set(module.link, from);
    const entryName = chooser(module.entries, writable);
    for (const entry of module.entries) add(entry, from, entryName(entry, witEntryName(entry)));
  };
  contract.imports.forEach(addImports);

  const exportName = chooser(contract.exports, (name) => writable(name) && !LINKER_SYMBOL.test(name));
  for (const entry of contract.exports) {
    if (!isOwnMemory(entry))
      add(entry, exportName(entry, witExportName(contract, entry), `cm32p2||${witEntryName(entry)}`));
  }
  const directiveOf: Links['directiveOf'] = ({ link }, module) =>
    module ? `${modules.get(module.link) ?? module.link} ${link}` : link;
  return { directives, directiveOf, diagnostics };
}

/** Whether the memory that every Go module exports will do for `entry`. */
function isOwnMemory(entry: Export): boolean {
  return (
    entry.kind === 'memory' &&
    entry.link === 'memory' &&
    entry.min <= SMALLEST_MEMORY &&
    entry.max === undefined
  );
}
