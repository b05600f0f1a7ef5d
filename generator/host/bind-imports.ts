import type { FunctionDeclarationStructure } from 'ts-morph';
import type { Entry, FunctionEntry, GuestResource, ImportModule, Resource } from '../../spec/model.js';
import { guestResourceLinks, isMember } from '../../spec/resources.js';
import { isFunction } from '../../spec/types.js';
import { wasiInterfaceOf } from '../../spec/wasi.js';
import { quote } from '../text.js';
import { call, object } from './code.js';
import { boundKey, handleModules } from './descriptor.js';
import { classesIn, importSlots } from './groups.js';
import { resourceConstant } from './handles.js';
import { declareFunction, usedContext, type Calling, type Helpers, type Parameter } from './helpers.js';
import { writeImportCall } from './import-call.js';
import { className, isCalledWithNew, keyOf, memberKey, Scope } from './names.js';
import { is64Bit } from './types.js';

export function declareBindImports(helpers: Helpers, calling: Calling): FunctionDeclarationStructure {
  const { contract } = helpers;
  const scope = new Scope();
  const supplied = contract.imports.filter((module) => importSlots(contract, module).length > 0);
  const variables = new Map(supplied.map((module) => [module, scope.declare(keyOf(module))]));
  const ofHost = contract.imports.flatMap((module) => {
    const properties = [
      ...module.entries.map((entry) =>
        bindEntry(helpers, calling, entry, module, variables.get(module) ?? '', scope),
      ),
      ...classesIn(contract, module).map(({ resource }) =>
        intrinsic(helpers, className(resource), 'drop', resource),
      ),
    ];
    return properties.length === 0 ? [] : [`${keyOf(module)}: ${object(properties)}`];
  });
  // A worker serves the guest's handles to its own objects by itself.
  const ofGuest = (calling === 'worker' ? [] : handleModules(contract)).map(({ key, resources }) => {
    const properties = resources.flatMap((resource) => ownHandleFunctions(helpers, calling, resource));
    return `${quote(key)}: ${object(properties)}`;
  });

  const modules = [...ofHost, ...ofGuest];
  const functions = contract.imports.flatMap((module) => module.entries).filter(isFunction);
  const hasResources = contract.resources.some(
    ({ implementer }) => implementer === 'host' || calling !== 'worker',
  );
  const parameters: Parameter[] = [[functions.length > 0 || hasResources ? 'guest' : '_guest', 'abi.Guest']];
  if (supplied.length > 0) parameters.push(['imports', 'Imports']);
  const name = calling === 'worker' ? 'bindWorkerImports' : 'bindImports';
  return declareFunction(name, modules.length === 0 ? [] : parameters, 'abi.CoreImports', [
    ...usedContext(functions, 'import', hasResources, calling),
    // The functions of a module that the host leaves to `wasi` are never called.
    ...[...variables].map(
      ([module, variable]) =>
        `const ${variable} = imports.${keyOf(module)}${wasiInterfaceOf(module) ? '!' : ''};`,
    ),
    `return ${object(modules)};`,
  ]);
}

/** `owner` is the variable that holds what the host supplies for `module`. */
function bindEntry(
  helpers: Helpers,
  calling: Calling,
  entry: Entry,
  module: ImportModule,
  owner: string,
  scope: Scope,
): string {
  const key = boundKey(entry);
  switch (entry.kind) {
    case 'function': {
      const property = isMember(entry) ? quote(key) : key;
      const path = `${keyOf(module)}.${key}`;
      const invoke = (args: readonly string[]): string => invocation(entry, owner, args);
      return writeImportCall(helpers, { entry, calling, property, path, invoke }, new Scope(scope));
    }
    case 'global':
      return `${key}: ${is64Bit(entry.type) ? `abi.toBigIntGlobal(${owner}.${key})` : `${owner}.${key}`}`;
    case 'memory':
      return `${key}: ${owner}.${key}`;
  }
}

function invocation(entry: FunctionEntry, owner: string, args: readonly string[]): string {
  if (!isMember(entry)) return call(`${owner}.${keyOf(entry)}`, args);
  const { resource, role } = entry.member;
  if (role === 'method') return call(`${args[0]}.${memberKey(entry)}`, args.slice(1));
  const Class = `${owner}.${className(resource)}`;
  return call(isCalledWithNew(entry) ? `new ${Class}` : `${Class}.${memberKey(entry)}`, args);
}

function ownHandleFunctions(helpers: Helpers, calling: Calling, resource: GuestResource): string[] {
  const property = (verb: string): string => quote(`${className(resource)}.${verb}`);
  const dropper = call('new abi.Dropper', [
    quote(guestResourceLinks(resource).destructor),
    `(handle) => handles.release(${resourceConstant(helpers, resource)}, handle)`,
  ]);
  return [
    intrinsic(helpers, property('new'), 'new', resource),
    intrinsic(helpers, property('rep'), 'rep', resource),
    calling === 'direct'
      ? intrinsic(helpers, property('drop'), 'drop', resource)
      : `${property('drop')}: ${dropper}`,
  ];
}

/** One of the functions on handles that the runtime itself supplies. */
function intrinsic(
  helpers: Helpers,
  property: string,
  verb: 'new' | 'rep' | 'drop',
  resource: Resource,
): string {
  const parameter = verb === 'new' ? 'rep' : 'handle';
  return `${property}: (${parameter}: number) => handles.${verb}(${resourceConstant(helpers, resource)}, ${parameter})`;
}
