import type { FunctionDeclarationStructure } from 'ts-morph';
import type { CoreType } from '../../spec/layout.js';
import type { Export, FunctionEntry, GlobalEntry, Named } from '../../spec/model.js';
import { pascalCase } from '../../spec/names.js';
import { guestResourceLinks, type MemberEntry } from '../../spec/resources.js';
import { signatureOf } from '../../spec/signature.js';
import { isFunction } from '../../spec/types.js';
import { quote } from '../text.js';
import { checkAt, refuse } from './check.js';
import { block, call, object } from './code.js';
import { writeExportCall, type ExportCall } from './export-call.js';
import { exportSlots, type ClassSlot, type Slot } from './groups.js';
import { resourceConstant } from './handles.js';
import { declareFunction, usedContext, type Calling, type Helpers, type Parameter } from './helpers.js';
import { lift } from './lift.js';
import { asyncMemberKey, className, isCalledWithNew, keyOf, memberKey, Scope, typeName } from './names.js';
import { lowerScalar } from './scalars.js';
import { coreTypeName } from './types.js';

export function declareBindExports(helpers: Helpers, calling: Calling): FunctionDeclarationStructure {
  const { contract } = helpers;
  const binder = new ExportBinder(helpers, calling);
  const properties = exportSlots(contract).map((slot) =>
    'group' in slot
      ? `${keyOf(slot.group)}: ${object(slot.slots.map((each) => binder.property(each, slot.group)))}`
      : binder.property(slot, undefined),
  );
  const parameters: Parameter[] = [
    ['guest', 'abi.Guest'],
    ['find', calling === 'worker' ? 'abi.FindInWorker' : 'abi.FindExport'],
  ];
  const name = calling === 'worker' ? 'bindWorkerExports' : 'bindExports';
  const context = usedContext(
    contract.exports.filter(isFunction),
    'export',
    helpers.guestHasResources,
    calling,
  );
  // In a worker, an exported memory is `undefined`.
  const needsGuest = calling === 'worker' ? context.length > 0 : properties.length > 0;
  return declareFunction(name, needsGuest ? parameters : [], 'Exports', [
    ...context,
    ...binder.lookups,
    `return ${object(properties)};`,
  ]);
}

class ExportBinder {
  /** Statements that find the instance's exports, once. */
  readonly lookups: string[] = [];
  readonly #helpers: Helpers;
  readonly #calling: Calling;
  readonly #labels = new Scope();

  constructor(helpers: Helpers, calling: Calling) {
    this.#helpers = helpers;
    this.#calling = calling;
  }

  property(slot: Slot<Export>, group: Named | undefined): string {
    const prefix = group ? `${keyOf(group)}.` : '';
    return 'entry' in slot ? this.#entry(slot.entry, prefix + keyOf(slot.entry)) : this.#class(slot, prefix);
  }

  #entry(entry: Export, path: string): string {
    const key = keyOf(entry);
    const label = this.#labels.claim(pascalCase(entry.name));
    const ifPresent = entry.optional ? `raw${label} && ` : '';
    switch (entry.kind) {
      case 'memory': {
        if (this.#calling === 'worker') return `${key}: undefined`;
        const raw = this.#find(`raw${label}`, entry.link, 'abi.Memory', entry.optional);
        return block(`get ${key}()`, [`return ${ifPresent}abi.expose(guest, ${raw});`]);
      }
      case 'global': {
        const type = `{ value: ${this.#helpers.types.spell({ kind: entry.type }, 'output')} }`;
        const raw = this.#find(`raw${label}`, entry.link, type, entry.optional);
        return `${key}: ${ifPresent}${globalAccessors(this.#helpers, entry, raw, path)}`;
      }
      case 'function': {
        const exported = this.#findFunction(entry, label, { path, route: path }, entry.optional);
        const { parameters, body } = writeExportCall(this.#helpers, exported);
        const variables = parameters.map(({ variable }) => variable);
        return block(call(entry.optional ? `${key}: ${ifPresent}function ` : key, variables), body);
      }
    }
  }

  #class({ resource, members }: ClassSlot, prefix: string): string {
    const key = className(resource);
    const define = (entries: readonly MemberEntry[]): string[] =>
      entries.map((entry) => this.#member(entry, members, prefix + key));
    const inObject = (name: string, entries: readonly MemberEntry[]): string[] =>
      entries.length === 0 ? [] : [`${name}: ${object(define(entries))}`];
    const methods = members.filter(({ member }) => member.role === 'method');
    const statics = members.filter((entry) => entry.member.role !== 'method' && !this.#isNew(entry));
    const destructor = resource.implementer === 'guest' ? guestResourceLinks(resource).destructor : '';
    return `${key}: ${call('handles.defineClass', [
      resourceConstant(this.#helpers, resource),
      this.#calling === 'worker' ? `find.destructor(${quote(prefix + key)})` : `find(${quote(destructor)})`,
      object([
        ...define(members.filter((entry) => this.#isNew(entry))),
        ...inObject('methods', methods),
        ...inObject('statics', statics),
      ]),
    ])}`;
  }

  /** `new` cannot wait. */
  #isNew(entry: MemberEntry): boolean {
    return this.#calling === 'direct' && isCalledWithNew(entry);
  }

  /** Nothing around a member says its types, as `Exports` does for a function, so it says them itself. */
  #member(entry: MemberEntry, siblings: readonly MemberEntry[], classPath: string): string {
    const { types } = this.#helpers;
    const { resource, role } = entry.member;
    const key = this.#calling === 'direct' ? memberKey(entry) : asyncMemberKey(entry, siblings);
    const path = this.#isNew(entry) ? `new ${classPath}` : `${classPath}.${key}`;
    const owner = role === 'method' ? `${classPath}.prototype` : classPath;
    const route = isCalledWithNew(entry) ? `new ${classPath}` : `${owner}.${memberKey(entry)}`;
    const label = this.#labels.claim(typeName(resource) + pascalCase(entry.name));
    const { parameters, body } = writeExportCall(
      this.#helpers,
      this.#findFunction(entry, label, { path, route }, false),
    );
    const head = call(this.#isNew(entry) ? 'construct' : key, [
      ...(role === 'method' ? [`this: ${typeName(resource)}`] : []),
      ...parameters.map(({ variable, type }) => `${variable}: ${types.spell(type, 'input')}`),
    ]);
    return block(
      `${head}: ${this.#returning(entry.result ? types.spell(entry.result, 'output') : 'void')}`,
      body,
    );
  }

  /** `path` is what errors call the function, and `route` how a worker finds it in the synchronous bindings. */
  #findFunction(
    entry: FunctionEntry,
    label: string,
    { path, route }: { path: string; route: string },
    isOptional: boolean,
  ): ExportCall {
    const calling = this.#calling;
    if (calling === 'worker') {
      const result = entry.result ? this.#helpers.types.spell(entry.result, 'output') : 'void';
      const type = `(...args: unknown[]) => ${this.#returning(result)}`;
      const lookup = call('find.export', [quote(entry.link), quote(route)]);
      return { entry, calling, path, raw: this.#declare(`raw${label}`, lookup, type, isOptional), post: '' };
    }
    const { params, results } = signatureOf(entry, 'export');
    return {
      entry,
      calling,
      path,
      raw: this.#find(`raw${label}`, entry.link, this.#coreFunctionType(params, results), isOptional),
      post: this.#find(`post${label}`, `cabi_post_${entry.link}`, this.#coreFunctionType(results, []), true),
    };
  }

  #find(variable: string, link: string, type: string, isOptional: boolean): string {
    return this.#declare(variable, `find(${quote(link)})`, type, isOptional);
  }

  #declare(variable: string, lookup: string, type: string, isOptional: boolean): string {
    const orMissing = type.startsWith('(') ? `(${type}) | undefined` : `${type} | undefined`;
    this.lookups.push(`const ${variable} = ${lookup} as ${isOptional ? orMissing : type};`);
    return variable;
  }

  #coreFunctionType(params: readonly CoreType[], [result]: readonly CoreType[]): string {
    const parameters = params.map((core, slot) => `p${slot}: ${coreTypeName(core)}`);
    return `(${parameters.join(', ')}) => ${this.#returning(result ? coreTypeName(result) : 'void')}`;
  }

  #returning(type: string): string {
    return this.#calling === 'direct' ? type : this.#helpers.types.promiseOf(type);
  }
}

function globalAccessors(helpers: Helpers, entry: GlobalEntry, raw: string, path: string): string {
  const type = { kind: entry.type };
  const getter = block(`get value(): ${helpers.types.spell(type, 'output')}`, [
    'guest.assertOpen();',
    `return ${lift(helpers, type, [`${raw}.value`])};`,
  ]);
  const setter = block(`set value(value: ${helpers.types.spell(type, 'input')})`, [
    ...refuse(new Scope(), [checkAt(helpers, type, 'value', "'value'")], path, ['value']),
    'guest.assertOpen();',
    `${raw}.value = ${lowerScalar(helpers, type, 'value')};`,
  ]);
  return object(entry.mutable ? [getter, setter] : [getter]);
}
