import { fingerprintExports } from '../../../spec/fingerprint.js';
import type { Contract } from '../../../spec/model.js';
import { snakeCase } from '../../../spec/names.js';
import type { Output } from '../../output.js';
import { fullNameOf, needsAllocator } from '../shared/contract.js';
import { linkableOf, type Linkable } from '../shared/lld.js';
import { filesBeside } from '../templates.js';
import { Calls } from './calls.js';
import { declareConstant, declareType } from './declarations.js';
import { docs } from './format.js';
import { traitMethod } from './functions.js';
import { moduleView } from './imports.js';
import { crateName, typeName, valueName } from './names.js';
import { resourceViews } from './resources.js';
import { starterMethod } from './starter.js';
import { symbolClashes } from './symbols.js';

export { greeter, guideTo } from './guide.js';

const files = filesBeside(import.meta.url);

const GLUE = { 'src/bindings.rs': 'bindings.rs' };
const STARTERS = { 'src/lib.rs': 'lib.rs', 'Cargo.toml': 'Cargo.toml', '.gitignore': 'gitignore' };

/** One trait holds every export, those of exported interfaces too. */
function withFullNames(exports: Linkable['exports']): Linkable['exports'] {
  const taken = new Set(exports.filter((entry) => !entry.group).map(({ name }) => snakeCase(name)));
  return exports.map((entry) => {
    if (!entry.group) return entry;
    let name = snakeCase(fullNameOf(entry));
    while (taken.has(name)) name += '_member';
    taken.add(name);
    return { ...entry, name };
  });
}

export function generateGuest(contract: Contract): Output {
  const { imports, memoryFlags, diagnostics, ...linkable } = linkableOf(contract, 'Rust');
  const exports = withFullNames(linkable.exports.filter((entry) => !entry.member));
  const calls = new Calls();
  const modules = imports.flatMap(({ module, functions }) => moduleView(module, functions, calls) ?? []);
  const { hostResources, guestResources } = resourceViews(contract, modules, calls);
  const required = exports.filter((entry) => !entry.optional);
  for (const entry of required) calls.addExport(entry);
  const optional = exports
    .filter((entry) => entry.optional)
    .map((entry) => ({
      name: valueName(entry),
      trait: typeName(entry),
      method: [traitMethod(entry, 'super::')],
      starter: starterMethod(entry),
      coreFunctions: calls.addOptionalExport(entry),
    }));
  if (needsAllocator(contract)) calls.converters.use('cabi_realloc');

  const view = {
    crate: crateName(contract),
    docs: docs(contract.doc ?? `The guest's side of the \`${contract.name}\` contract.`, '//!').join('\n'),
    declarations: [...contract.constants.map(declareConstant), ...contract.types.map(declareType)],
    hasExports: exports.length + guestResources.length > 0,
    methods: [
      ...guestResources.map((each) => each.associatedType),
      ...required.map((entry) => traitMethod(entry, '')),
    ],
    starters: [...guestResources.map((each) => each.starterType), ...required.map(starterMethod)],
    optional,
    modules,
    hostResources,
    guestResources,
    hasMocks: modules.length + hostResources.length > 0,
    resourceNames: contract.resources.map(typeName),
    ...calls.view(),
    fingerprints: fingerprintExports(contract),
    memoryFlags,
  };
  return {
    files: files(view, GLUE, { ...STARTERS, ...(memoryFlags.length > 0 && { 'build.rs': 'build.rs' }) }),
    diagnostics: [...diagnostics, ...symbolClashes(exports)],
  };
}
