// Reads the `canon` entries, which turn a core function into a component's and back.
import type { FunctionSignature } from '../../wasm/types.js';
import type { CanonFunction, Carriage, ComponentInstance, FunctionType, ValueType } from '../model.js';
import { checkedFunction } from './core-instances.js';
import type { CoreModules } from './core-modules.js';
import { unsupported, usesAsyncAbi, type ComponentCursor } from './cursor.js';
import type { CoreItem, Item, IndexSpaces } from './index-spaces.js';
import { flatValuesOfAll, MAX_FLAT_VALUES } from './type-table.js';

const CANON = { lift: 0, lower: 1, new: 2, drop: 3, rep: 4 };
/** The other built-ins, for tasks, streams and futures, lie before those for threads. */
const FIRST_FOR_THREADS = 0x26;
const LAST_FOR_THREADS = 0x42;
const FUNCTION_SORT = 0;

const ENCODINGS = ['utf8', 'utf16', 'latin1+utf16'];
const OPTION = { memory: 3, allocator: 4, cleanUp: 5, async: 6, callback: 7 };

interface Options {
  encoding?: string;
  memory?: CoreItem;
  allocator?: CoreItem;
  cleanUp?: CoreItem;
}

export function signature(params: readonly string[], results: readonly string[] = []): FunctionSignature {
  return { kind: 'function', params, results };
}

export const ALLOCATOR_TYPE = signature(['i32', 'i32', 'i32', 'i32'], ['i32']);

export class CanonReader {
  readonly #cursor: ComponentCursor;
  readonly #scope: IndexSpaces;
  readonly #owner: ComponentInstance;
  readonly #modules: CoreModules;

  constructor(cursor: ComponentCursor, scope: IndexSpaces, owner: ComponentInstance, modules: CoreModules) {
    this.#cursor = cursor;
    this.#scope = scope;
    this.#owner = owner;
    this.#modules = modules;
  }

  read(): Item {
    if (this.#cursor.accept(CANON.lift)) return this.#lift();
    const definition = this.#coreFunction();
    this.#owner.canonFunctions.push(definition);
    return { sort: 'core function', type: definition.type, definition };
  }

  #coreFunction(): CanonFunction {
    const code = this.#cursor.byte();
    if (code === CANON.lower) return this.#lower();
    if (code === CANON.new) return this.#handleFunction('new');
    if (code === CANON.rep) return this.#handleFunction('rep');
    if (code === CANON.drop) return this.#handleFunction('drop');
    if (code > LAST_FOR_THREADS) this.#cursor.unknown('canon entry');
    return usesAsyncAbi(
      `a built-in for ${code < FIRST_FOR_THREADS ? 'tasks, streams or futures' : 'threads'}`,
    );
  }

  #lift(): Item {
    const cursor = this.#cursor;
    cursor.expect(FUNCTION_SORT);
    const lifted = this.#scope.read(cursor, 'core function');
    const options = this.#readOptions();
    const type = this.#scope.readType(cursor, 'function');
    const { coreType, carriage } = this.#crossing(type, 'export', options);
    const core = checkedFunction(cursor, lifted, coreType, 'a lifted function');
    const cleanUp =
      options.cleanUp &&
      checkedFunction(cursor, options.cleanUp, signature(coreType.results), 'a post-return');
    return { sort: 'function', function: { type, owner: this.#owner, core, cleanUp, carriage } };
  }

  #lower(): CanonFunction {
    const cursor = this.#cursor;
    cursor.expect(FUNCTION_SORT);
    const callee = this.#scope.read(cursor, 'function').function;
    const options = this.#readOptions();
    if (options.cleanUp) cursor.fail('a lowered function has a post-return');
    const { coreType: type, carriage } = this.#crossing(callee.type, 'import', options);
    if ('importedAs' in callee) return { origin: 'import', type, importedAs: callee.importedAs, carriage };
    // Tools fill an import that is not wanted from a component of stubs. No value gets across such a call.
    if (this.#modules.onlyTraps(callee.core)) return { origin: 'trap', type };
    return unsupported('is composed of components that call each other');
  }

  #handleFunction(verb: 'new' | 'rep' | 'drop'): CanonFunction {
    const resource = this.#scope.readType(this.#cursor, 'resource');
    const type = signature(['i32'], verb === 'drop' ? [] : ['i32']);
    const isOwn = 'owner' in resource && resource.owner === this.#owner;
    if (verb !== 'drop' && !isOwn) this.#cursor.fail(`resource.${verb} is of another component's resource`);
    // Only a call to that other component could give a handle to drop.
    return 'owner' in resource && !isOwn
      ? { origin: 'trap', type }
      : { origin: 'handle', type, verb, resource };
  }

  #readOptions(): Options {
    const cursor = this.#cursor;
    const options: Options = {};
    const set = <Name extends keyof Options>(name: Name, value: Required<Options>[Name]): void => {
      if (name in options) cursor.fail(`a canon entry gives its ${name} twice`);
      options[name] = value;
    };
    cursor.vector(() => {
      const code = cursor.byte();
      if (code === OPTION.memory) set('memory', this.#scope.read(cursor, 'core memory'));
      else if (code === OPTION.allocator) set('allocator', this.#scope.read(cursor, 'core function'));
      else if (code === OPTION.cleanUp) set('cleanUp', this.#scope.read(cursor, 'core function'));
      else if (code === OPTION.async || code === OPTION.callback) usesAsyncAbi('the canon option async');
      else set('encoding', ENCODINGS[code] ?? cursor.unknown('canon option'));
    });
    return options;
  }

  /** How a function looks in a core module, and which of the options it needs. */
  #crossing(
    type: FunctionType,
    direction: 'import' | 'export',
    { encoding = 'utf8', memory, allocator }: Options,
  ): { coreType: FunctionSignature; carriage: Carriage } {
    const cursor = this.#cursor;
    const params = type.params.map((param) => param.type);
    const results = type.result ? [type.result] : [];
    const paramsInMemory = flatValuesOfAll(params).length > MAX_FLAT_VALUES;
    const resultInMemory = flatValuesOfAll(results).length > 1;
    const paramsUseMemory = paramsInMemory || params.some(hasPointers);
    const allocates = direction === 'export' ? paramsUseMemory : results.some(hasPointers);
    const usesMemory = paramsUseMemory || resultInMemory;

    if (!memory && (usesMemory || allocator)) cursor.fail('a canon entry needs a memory');
    if (memory && 'is64' in memory.type && memory.type.is64) unsupported('passes values in a 64-bit memory');
    if (!allocator && allocates) cursor.fail('a canon entry needs a realloc');
    const realloc = allocator && checkedFunction(cursor, allocator, ALLOCATOR_TYPE, 'a realloc');

    const flatParams = paramsInMemory ? ['i32'] : flatValuesOfAll(params);
    const takesResultPointer = resultInMemory && direction === 'import';
    return {
      coreType: takesResultPointer
        ? signature([...flatParams, 'i32'])
        : signature(flatParams, resultInMemory ? ['i32'] : flatValuesOfAll(results)),
      carriage: {
        memory: usesMemory ? memory?.definition : undefined,
        allocator: allocates ? realloc : undefined,
        encoding: [...params, ...results].some(({ holds }) => holds.has('string')) ? encoding : undefined,
      },
    };
  }
}

function hasPointers({ holds }: ValueType): boolean {
  return holds.has('string') || holds.has('list');
}
