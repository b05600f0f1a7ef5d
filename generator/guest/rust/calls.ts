// The core functions behind the contract's exports and imports.
import type { Direction, FunctionEntry, Linked } from '../../../spec/model.js';
import { snakeCase } from '../../../spec/names.js';
import type { MemberEntry } from '../../../spec/resources.js';
import { bodyOf, when, type CallSyntax } from '../shared/calls.js';
import { fullNameOf } from '../shared/contract.js';
import { Converters } from '../shared/converters.js';
import { SLOT_SIZE } from '../shared/locations.js';
import { planCall, type Area, type Plan } from '../shared/plan.js';
import { isMethod } from '../shared/resources.js';
import { shortened } from '../shared/type-names.js';
import { UniqueNames, words } from '../shared/unique-names.js';
import { lentPlace, needsScratch, PATH, rustSyntax } from './converters.js';
import { block, call, definition, head, quoted } from './format.js';
import { selfBorrow } from './functions.js';
import { functionName, KEYWORDS, typeName, valueName } from './names.js';
import { lent, owned, resultOf } from './types.js';

const LONGEST_STEM = 32;

/** What the function that carries a call may declare or refer to, apart from converters. */
const USED_IN_CALLS = words('enter free get leave plugin put raw result scratch slots');

const wordsFor = ({ size }: Area): number => Math.ceil(size / SLOT_SIZE);

const pointerTo = (name: string): string => `let ${name} = ${name}.as_mut_ptr().cast::<u8>();`;

const coreHead = (start: string, { coreParams, coreResult }: Plan, ...first: string[]): string =>
  head(start, [...first, ...coreParams.map(({ name, type }) => `${name}: ${type.kind}`)], coreResult?.kind);

/** The static that keeps the result of the export `name` until the host has read it. */
const heldBy = (name: string): string => name.toUpperCase();

/** The core functions of an export. `path` leads from where they stand to `mod abi`. */
function exported(plan: Plan, name: string, body: readonly string[], path: string): string[] {
  const define = (link: string, start: string, lines: readonly string[]): string =>
    `#[export_name = ${quoted(link)}]\n${definition(start, lines)}`;
  const main = define(plan.entry.link, coreHead(`unsafe extern "C" fn ${name}`, plan), body);
  if (!plan.postReturn) return [main];
  const release = `*${path}${heldBy(name)}.get() = None;`;
  return [main, define(plan.postReturn, `unsafe extern "C" fn after_${name}(_: u32)`, [release])];
}

/** A constructor gives the author's own type, which the glue wraps. */
function callMember(entry: MemberEntry, trait: string, args: readonly string[]): string {
  const [type, { role }] = [typeName(entry.member.resource), entry.member];
  const owner = isMethod(entry) ? PATH + trait : `<<Plugin as ${PATH}Guest>::${type} as ${PATH}${trait}>`;
  const called = call(`${owner}::${functionName(entry)}`, ...args);
  if (role !== 'constructor') return called;
  return entry.result?.kind === 'result'
    ? `${called}.map(${PATH}${type}::new)`
    : call(`${PATH}${type}::new`, called);
}

/** Collects the items of the glue's `abi` module. */
export class Calls {
  readonly #aroundCalls = new UniqueNames([...KEYWORDS, ...USED_IN_CALLS]);
  readonly converters = new Converters((walk) => rustSyntax(walk, this.#aroundCalls));
  readonly #items: string[] = [];
  /** The size of the one area through which exports return, in eight-byte words. */
  #returnWords = 0;
  /** No function calls these by a bare name, so a local may share one. */
  readonly #names = new UniqueNames();

  /** Defines the safe function that calls an import, and returns its name. */
  addImport(module: Linked, entry: FunctionEntry): string {
    const name = this.#name('import', `${module.name}_${fullNameOf(entry)}`);
    const plan = this.#plan(entry, 'import');
    const body = [
      `#[link(wasm_import_module = ${quoted(module.link)})]`,
      ...block('extern "C"', [`#[link_name = ${quoted(entry.link)}]`, `${coreHead('fn raw', plan)};`]),
      ...this.#body(plan, name, (args) => call('raw', ...args)),
    ];
    const params = plan.params.map((param) => `${param.name}: ${lent(param.type, PATH)}`);
    const start = head(`pub(super) fn ${name}`, params, resultOf(entry, PATH));
    this.#items.push(`#[inline]\n${definition(start, block('unsafe', body))}`);
    return name;
  }

  addExport(entry: FunctionEntry): void {
    const name = this.#name('export', entry.name);
    const plan = this.#plan(entry, 'export');
    const body = this.#body(plan, name, (args) =>
      call(`${PATH}Guest::${valueName(entry)}`, 'enter()', ...args),
    );
    this.#items.push(...exported(plan, name, body, ''));
  }

  /** For a member of one of the guest's resources, which `trait` declares. */
  addMember(entry: MemberEntry, trait: string): void {
    const name = this.#name('export', fullNameOf(entry));
    const plan = this.#plan(entry, 'export');
    const body = this.#body(plan, name, (args) => callMember(entry, trait, args));
    this.#items.push(...exported(plan, name, ['enter();', ...body], ''));
  }

  /** Defines all but the core functions, and returns those: they exist only if the author asks for them. */
  addOptionalExport(entry: FunctionEntry): string[] {
    const name = this.#name('export', entry.name);
    const plan = this.#plan(entry, 'export');
    const trait = `${PATH}optional::${typeName(entry)}`;
    const body = this.#body(plan, name, (args) => call(`${trait}::${valueName(entry)}`, 'plugin', ...args));
    this.#items.push(
      definition(coreHead(`pub(crate) unsafe fn ${name}`, plan, `plugin: &mut impl ${trait}`), body),
    );
    const forward = call(`abi::${name}`, 'abi::enter()', ...plan.coreParams.map((param) => param.name));
    return ['use $crate::bindings::abi;', ...exported(plan, name, [forward], 'abi::')];
  }

  /** What the template of `mod abi` needs, once every call has been added. */
  view(): object {
    const { definitions, uses } = this.converters;
    const functions = [...this.#items, ...definitions.map((each) => definition(each.head, each.body))];
    return { functions, uses, returnWords: this.#returnWords };
  }

  #name(prefix: string, name: string): string {
    return this.#names.claim(`${prefix}_${shortened(snakeCase(name), LONGEST_STEM)}`);
  }

  #plan(entry: FunctionEntry, direction: Direction): Plan {
    const locals = new UniqueNames([], this.#aroundCalls);
    return planCall(entry, direction, { newLocal: (wanted) => locals.claim(snakeCase(wanted)) });
  }

  /** `name` is the function at hand. */
  #body(plan: Plan, name: string, callWith: CallSyntax['call']): string[] {
    const { entry, params, paramArea: area } = plan;
    const isImport = plan.direction === 'import';
    const places = new Map(
      isImport ? params.map((each) => [each.name, lentPlace(each.name, each.type)]) : [],
    );
    if (plan.postReturn) places.set('result', '*result');
    const usesScratch = params.some(({ type }) => needsScratch(type));
    if (area && !isImport) this.converters.use('free');
    return bodyOf(plan, this.converters, {
      moments: {
        argumentsRead: area ? [`free(${area.name}, ${area.size}, ${area.align});`] : [],
        exportReturned: ['leave();', ...this.#keepResult(plan, name)],
        importEntered: when(usesScratch, 'let scratch = &mut Scratch::new();'),
      },
      variable: (variable) => places.get(variable) ?? variable,
      addressOf: (each) => `${each.name} as u32`,
      call: callWith,
      receiver: (representation, resource) =>
        `${selfBorrow(entry)}**(${representation} as *mut ${PATH}${typeName(resource)})`,
      slots: (count) => [`let mut slots = [0u64; ${count}];`, pointerTo('slots')],
      reserve: (each) => (isImport ? stackArea(each) : this.#returnArea(each)),
      receive: (each) => [`let ${each.name} = ${each.address} as *mut u8;`],
      dropLoan: () => [],
      dropNotedLoans: () => [`${this.converters.use(isImport ? 'Lent' : 'Borrowed')}::end();`],
      let: (variable, value) => `let ${variable.name} = ${value};`,
      return: (value) => value,
    });
  }

  #returnArea(area: Area): string[] {
    this.#returnWords = Math.max(this.#returnWords, wordsFor(area));
    return [`let ${area.name} = RETURN_AREA.get().cast::<u8>();`];
  }

  /** Moves a result that the host will read where it lies into a static, with any scratch memory that it needs. */
  #keepResult({ entry: { result }, postReturn }: Plan, name: string): string[] {
    if (!result || !postReturn) return [];
    const [type, pattern, value] = needsScratch(result)
      ? [`(${owned(result, PATH)}, Scratch)`, '(result, scratch)', '(result, Scratch::new())']
      : [owned(result, PATH), 'result', 'result'];
    this.#items.push(`pub(crate) static ${heldBy(name)}: Global<Option<${type}>> = Global::new(None);`);
    return [`let ${pattern} = (*${heldBy(name)}.get()).insert(${value});`];
  }
}

function stackArea(area: Area): string[] {
  return [
    `let mut ${area.name} = std::mem::MaybeUninit::<[u64; ${wordsFor(area)}]>::uninit();`,
    pointerTo(area.name),
  ];
}
