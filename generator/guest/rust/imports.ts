// An import module as a Rust module, with the trait that stands in for it in native tests.
import type { FunctionEntry, ImportModule } from '../../../spec/model.js';
import { snakeCase } from '../../../spec/names.js';
import { fullNameOf } from '../shared/contract.js';
import { isMethod } from '../shared/resources.js';
import { UniqueNames } from '../shared/unique-names.js';
import type { Calls } from './calls.js';
import { docs } from './format.js';
import { importFunction, mockMethod } from './functions.js';
import { importName, KEYWORDS, moduleName } from './names.js';

export interface ModuleView {
  readonly name: string;
  readonly docs: string;
  readonly functions: readonly string[][];
  readonly mockMethods: readonly string[][];
  /** The methods of `Mock` for the constructors and static functions of the module's resources. */
  readonly statics: ReadonlyMap<FunctionEntry, string>;
}

/** A module of nothing but methods needs no Rust module: those belong to their structs. */
export function moduleView(
  module: ImportModule,
  entries: readonly FunctionEntry[],
  calls: Calls,
): ModuleView | undefined {
  const functions = entries.filter((entry) => !entry.member);
  const mockNames = new UniqueNames([...KEYWORDS, ...functions.map(importName)]);
  const statics = new Map(
    entries
      .filter((entry) => entry.member && !isMethod(entry))
      .map((entry) => [entry, mockNames.claim(snakeCase(fullNameOf(entry)))]),
  );
  const mocked = [...functions.map((entry) => [entry, importName(entry)] as const), ...statics];
  if (mocked.length === 0) return undefined;
  return {
    name: moduleName(module),
    docs: docs(module.doc ?? `The host's \`${module.name}\` functions.`).join('\n'),
    functions: functions.map((entry) =>
      importFunction(
        entry,
        calls.addImport(module, entry),
        `Mock::${importName(entry)}`,
        'super::mocks::take(&MOCK).get()',
      ),
    ),
    mockMethods: mocked.map(([entry, name]) => mockMethod(entry, name, 'super::')),
    statics,
  };
}
