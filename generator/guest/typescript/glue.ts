// gims/glue.ts, which turns core values into the author's and back. It knows nothing of the engine that runs it.
import type { Contract, Export, FunctionEntry, ImportModule, Linked, Resource } from '../../../spec/model.js';
import { pascalCase } from '../../../spec/names.js';
import { isMember, type MemberEntry } from '../../../spec/resources.js';
import { signatureOf } from '../../../spec/signature.js';
import { isFunction } from '../../../spec/types.js';
import { array, block, call, object } from '../../host/code.js';
import { classesIn, type ClassSlot } from '../../host/groups.js';
import { resourceConstant } from '../../host/handles.js';
import { Helpers } from '../../host/helpers.js';
import { className, isCalledWithNew, keyOf, memberKey, Scope, typeName } from '../../host/names.js';
import { printFile } from '../../host/print.js';
import { coreTypeName } from '../../host/types.js';
import type { GeneratedFile } from '../../output.js';
import { quote } from '../../text.js';
import { fullNameOf } from '../shared/contract.js';
import { destructorOf, intrinsicsOf, isGuests, isMethod } from '../shared/resources.js';
import { functionsIn, moduleName, spellerFor } from './api.js';
import { exportCall, importCall } from './calls.js';
import { sourceOf } from './links.js';

/** What errors call a member. */
const pathOf = (entry: MemberEntry): string => `${className(entry.member.resource)}.${memberKey(entry)}`;

class GlueWriter {
  /** The declarations of the core functions that the glue imports. */
  readonly rawImports: string[] = [];
  readonly #helpers: Helpers;
  readonly #scope = new Scope();

  constructor(helpers: Helpers) {
    this.#helpers = helpers;
  }

  /** Fills in the object that gims/index.ts exports for `module`. */
  bindModule(module: ImportModule): string {
    const classes = classesIn(this.#helpers.contract, module).map((slot) => this.#hostClass(module, slot));
    const functions = functionsIn(module).map((entry) =>
      this.#import(module, entry, keyOf(entry), `${keyOf(module)}.${keyOf(entry)}`),
    );
    return `Object.assign(imports.${moduleName(module)}, ${object([...classes, ...functions])});`;
  }

  bindExport(entry: Export & FunctionEntry): string {
    const source = `guest().${sourceOf(entry)}`;
    const invoke = (args: readonly string[]): string => {
      if (!isMember(entry))
        return call(entry.group ? `${source}.${keyOf(entry)}` : source + (entry.optional ? '!' : ''), args);
      if (isCalledWithNew(entry)) return call(`new (${source})`, args);
      return isMethod(entry)
        ? call(`${args[0]}.${memberKey(entry)}`, args.slice(1))
        : call(`${source}.${memberKey(entry)}`, args);
    };
    const path = isMember(entry) ? pathOf(entry) : keyOf(entry);
    return array([quote(entry.link), exportCall(this.#helpers, entry, invoke, path)]);
  }

  bindDestructor(resource: Resource & { implementer: 'guest' }): string {
    const destructor = call('abi.defineGuestClass', [
      resourceConstant(this.#helpers, resource),
      `() => guest().${typeName(resource)}`,
      object(this.#intrinsics(resource)),
    ]);
    return array([quote(destructorOf(resource).link), destructor]);
  }

  #hostClass(module: ImportModule, { resource, members }: ClassSlot): string {
    const bind = (entry: MemberEntry): string =>
      this.#import(module, entry, isCalledWithNew(entry) ? 'construct' : memberKey(entry), pathOf(entry));
    const statics = members.filter((entry) => !isMethod(entry) && !isCalledWithNew(entry));
    const parts = object([
      ...this.#intrinsics(resource),
      ...members.filter(isCalledWithNew).map(bind),
      `methods: ${object(members.filter(isMethod).map(bind))}`,
      `statics: ${object(statics.map(bind))}`,
    ]);
    return `${className(resource)}: abi.defineHostClass(${resourceConstant(this.#helpers, resource)}, ${parts})`;
  }

  #intrinsics(resource: Resource): string[] {
    return intrinsicsOf(resource).map(({ role, module, entry }) => `${role}: ${this.#raw(module, entry)}`);
  }

  #import(module: Linked, entry: FunctionEntry, key: string, path: string): string {
    return importCall(this.#helpers, entry, key, this.#raw(module, entry), path);
  }

  #raw(module: Linked, entry: FunctionEntry): string {
    const name = this.#scope.claim(`raw${pascalCase(fullNameOf(entry))}`);
    const { params, results } = signatureOf(entry, 'import');
    const type = `(...args: [${params.map(coreTypeName).join(', ')}]) => ${results.map(coreTypeName)[0] ?? 'void'}`;
    this.rawImports.push(
      `const ${name} = ${call(`find<${type}>`, [quote(module.link), quote(entry.link)])};`,
    );
    return name;
  }
}

export function glueFile(contract: Contract): GeneratedFile {
  const helpers = new Helpers(contract, spellerFor(contract, 'imports.'), false);
  const writer = new GlueWriter(helpers);
  const modules = contract.imports.map((module) => writer.bindModule(module));
  const exports = [
    ...contract.exports.filter(isFunction).map((entry) => writer.bindExport(entry)),
    ...contract.resources.filter(isGuests).map((resource) => writer.bindDestructor(resource)),
  ];
  const params = ['memory: abi.ScriptMemory', 'find: abi.FindImport', 'guest: () => imports.Exports'];
  return printFile(
    'gims/glue.ts',
    ['// @ts-nocheck: `gims build` supplies what this imports, so the project need not have it.', ''],
    [
      "import * as abi from 'gims/abi/v1/guest';\nimport * as imports from './index.js';",
      block(`${call('export function bind', params)}: abi.CoreExports`, [
        ...writer.rawImports,
        ...modules,
        `return ${array(exports)};`,
      ]),
      ...helpers.declareAll(),
    ],
  );
}
