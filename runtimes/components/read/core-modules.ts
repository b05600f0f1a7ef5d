// The core modules of one component. The engine validates each by itself, so that linking cannot mend a bad one.
import { MAX_COST_OF_MODULE } from '../../core/bounds.js';
import { GimsError } from '../../core/errors.js';
import type { Limits } from '../../core/limits.js';
import { compileModuleSync, earlyCosts } from '../../core/module.js';
import type { Bytes } from '../../core/source.js';
import { Cursor } from '../../wasm/cursor.js';
import * as format from '../../wasm/format.js';
import { readLocals } from '../../wasm/instructions.js';
import { UNREACHABLE } from '../../wasm/opcodes.js';
import { readModule } from '../../wasm/reader.js';
import { GC_REFERENCE } from '../../core/link.js';
import { formatExtern, type ExternType, type FunctionSignature } from '../../wasm/types.js';
import { refuseComponent, type Budget } from '../limits.js';
import { withoutArithmetic } from '../link/constants.js';
import { entryCount } from '../link/numbering.js';
import { Relocator } from '../link/relocator.js';
import type { Definition, InnerModule } from '../model.js';

export class CoreModules {
  readonly #budget: Budget;
  readonly #limits: Limits;
  /** A component inside another is read again for each instance of it. */
  readonly #byStart = new Map<number, InnerModule>();
  readonly #instantiated = new Set<InnerModule>();
  readonly #firstOpcodes = new Map<InnerModule, number[]>();
  /** By their parameters, which a tag shares with its signature. */
  readonly #nominalParams = new Set<FunctionSignature['params']>();
  #compileCost = 0;

  constructor(budget: Budget, limits: Limits) {
    this.#budget = budget;
    this.#limits = limits;
  }

  /** `start` is where `bytes` lie in the file. */
  read(bytes: Bytes, start: number): InnerModule {
    const module = this.#byStart.get(start) ?? this.#validate(bytes, start);
    this.#byStart.set(start, module);
    return module;
  }

  countInstanceOf(module: InnerModule): void {
    if (this.#instantiated.has(module)) {
      this.#budget.spend('bytes of core modules that are instantiated again', module.bytes.length);
      this.#spendOnCompiling(module.compileCosts);
    }
    this.#instantiated.add(module);
    this.#budget.spend('items in its core instances', itemCountOf(module));
  }

  /** The spelling of such a type does not say which others it matches. */
  isOfGcProposal(type: ExternType): boolean {
    return (
      ('params' in type && this.#nominalParams.has(type.params)) || GC_REFERENCE.test(formatExtern(type))
    );
  }

  /** Whether the function's first instruction is `unreachable`. */
  onlyTraps(definition: Definition): boolean {
    if (definition.origin !== 'module') return definition.origin === 'trap';
    const { module } = definition.instance;
    const opcodes = this.#firstOpcodes.get(module) ?? firstOpcodesOf(module);
    this.#firstOpcodes.set(module, opcodes);
    return opcodes.at(definition.index - module.info.functions.length) === UNREACHABLE;
  }

  #spendOnCompiling(costs: readonly number[] = []): void {
    for (const cost of costs) this.#compileCost += cost;
    if (this.#compileCost > MAX_COST_OF_MODULE) {
      refuseComponent('too many locals, stack values and branches to compile');
    }
  }

  #validate(bytes: Bytes, start: number): InnerModule {
    this.#budget.spend('core modules');
    const compileCosts = earlyCosts(bytes, this.#limits);
    this.#spendOnCompiling(compileCosts);
    try {
      // Linking folds the arithmetic in constants, so the engine need not know it.
      const isValid = WebAssembly.validate(bytes) || WebAssembly.validate(withoutArithmetic(bytes));
      // Only compiling says what is wrong.
      if (!isValid) compileModuleSync(withoutArithmetic(bytes));
      const module = { bytes, info: readModule(bytes), compileCosts };
      for (const { params } of nominalSignaturesOf(module)) this.#nominalParams.add(params);
      return module;
    } catch (cause) {
      if (!(cause instanceof GimsError && cause.code === 'compile')) throw cause;
      throw new GimsError('compile', `in the component's core module at byte ${start}: ${cause.message}`, {
        cause,
      });
    }
  }
}

/** Linking takes up to a kilobyte for each. A byte of the element section can be an item, so each counts as one. */
function itemCountOf(module: InnerModule): number {
  const { types, functions, tables, memories, globals, tags, exports, sections } = module.info;
  const elements = sections.find(({ id }) => id === format.ELEMENT_SECTION);
  const inSegments = entryCount(module, format.DATA_SECTION) + (elements ? elements.end - elements.start : 0);
  const lists = [types, functions, tables, memories, globals, tags, exports];
  return lists.reduce((sum, { length }) => sum + length, inSegments);
}

/** Those that are declared as subtypes, or in a group with others. */
function nominalSignaturesOf({ bytes, info }: InnerModule): FunctionSignature[] {
  const section = info.sections.find(({ id }) => id === format.TYPE_SECTION);
  if (!section) return [];
  const cursor = new Cursor(bytes, section.start);
  const none = { function: [], table: [], memory: [], global: [], tag: [], element: [], data: [] };
  const reader = new Relocator(cursor, { ...none, type: [...info.types.keys()] });
  const isNominal = cursor
    .vector(() => reader.typeGroup())
    .flatMap((group) => group.map(([form]) => group.length > 1 || form !== format.FUNCTION_TYPE));
  return info.types.flatMap((type, index) => (isNominal[index] && 'params' in type ? [type] : []));
}

function firstOpcodesOf({ bytes, info }: InnerModule): number[] {
  const code = info.sections.find(({ id }) => id === format.CODE_SECTION);
  if (!code) return [];
  const cursor = new Cursor(bytes, code.start);
  return cursor.vector(() => {
    const end = cursor.number() + cursor.at;
    readLocals(cursor, cursor.number());
    const opcode = cursor.byte();
    cursor.at = end;
    return opcode;
  });
}
