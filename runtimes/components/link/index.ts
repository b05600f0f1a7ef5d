// Links a component's core instances into one core module, which imports and exports as a guest of gims does.
import { cleanUpName, INITIALIZER_NAMES, MEMORY_NAMES } from '../../abi/names.js';
import { GimsError } from '../../core/errors.js';
import type { CoreModule } from '../../core/module.js';
import { messageOf } from '../../core/text.js';
import { leb, name, vector } from '../../wasm/encode.js';
import * as format from '../../wasm/format.js';
import { CALL, DROP, LOCAL_GET, UNREACHABLE } from '../../wasm/opcodes.js';
import type { FunctionSignature } from '../../wasm/types.js';
import {
  allocatorNamesOf,
  destructorNameOf,
  exportNameOf,
  handleImportOf,
  importNameOf,
  PRIVATE_FUNCTION_TYPE,
  PRIVATE_MODULE,
  type ImportName,
} from '../core-names.js';
import type { CanonFunction, Component, Definition, InnerModule } from '../model.js';
import { signature } from '../read/canon.js';
import { unsupported } from '../read/cursor.js';
import { Additions } from './additions.js';
import { Allocators } from './allocators.js';
import { FunctionNames } from './function-names.js';
import { FUNCTION_ELEMENTS, InstanceCopier, type Linked } from './instance.js';
import { Numbering } from './numbering.js';
import { Output } from './output.js';

/** The flags of an element segment that only declares its functions. */
const DECLARES = format.IS_PASSIVE | format.NAMES_TARGET;

/** One import of the linked module. A component may lower a function many times, with other options each time. */
interface Import extends ImportName {
  readonly type: FunctionSignature;
  readonly index: number;
}

export type LinkedModule = Pick<CoreModule, 'bytes' | 'compileCosts'>;

export function linkComponent(component: Component): LinkedModule {
  try {
    return new Linker(component).link();
  } catch (cause) {
    // Such as an instruction that the engine knows and gims does not.
    if (!(cause instanceof RangeError)) throw cause;
    throw new GimsError('compile', `cannot link the component's core modules: ${messageOf(cause)}`, {
      cause,
    });
  }
}

class Linker {
  readonly #component: Component;
  readonly #imports: ReadonlyMap<CanonFunction, Import>;
  readonly #numbering: Numbering;
  readonly #additions: Additions;
  readonly #allocators: Allocators;
  readonly #names = new FunctionNames();
  readonly #linked: Linked = {
    output: new Output(),
    constants: new Map(),
    referenced: new Set(),
    startUp: [],
  };

  constructor(component: Component) {
    this.#component = component;
    this.#imports = importsOf(component);
    this.#numbering = new Numbering(component.coreInstances, new Set(this.#imports.values()).size);
    const { counts } = this.#numbering;
    this.#additions = new Additions(counts.type, counts.function);
    this.#allocators = new Allocators(allocatorNamesOf(component), this.#additions, counts.global);
  }

  link(): LinkedModule {
    const { output, referenced } = this.#linked;
    this.#addCanonFunctions();
    this.#addInstances();
    this.#addExports();
    if (referenced.size > 0) {
      output.add(format.ELEMENT_SECTION, [DECLARES, FUNCTION_ELEMENTS, vector([...referenced].map(leb))]);
    }
    this.#additions.writeTo(output);
    return { bytes: output.finish(this.#names.section()), compileCosts: this.#compileCosts() };
  }

  /** Linking does not change what a function costs, and those that it adds are tiny. */
  #compileCosts(): number[] | undefined {
    const modules = this.#component.coreInstances.map(({ module }) => module);
    if (!modules.every(({ compileCosts }) => compileCosts)) return undefined;
    const costs = modules.flatMap(({ compileCosts = [] }) => compileCosts);
    const length = this.#linked.output.countOf(format.CODE_SECTION);
    return Array.from({ length }, (_, index) => costs[index] ?? 0);
  }

  #addCanonFunctions(): void {
    for (const { module, name: field, type } of new Set(this.#imports.values())) {
      const typeIndex = leb(this.#additions.typeIndexOf(type));
      this.#linked.output.add(format.IMPORT_SECTION, [
        name(module),
        name(field),
        format.FUNCTION_KIND,
        typeIndex,
      ]);
    }
    for (const each of this.#component.canonFunctions) this.#numbering.set(each, this.#functionFor(each));
  }

  /** An import, or a function that is added in front of one. */
  #functionFor(canon: CanonFunction): number {
    const imported = this.#imports.get(canon);
    if (canon.origin === 'trap' || !imported) return this.#additions.addFunction(canon.type, UNREACHABLE);
    const { module, index } = imported;
    if (canon.origin === 'import')
      return this.#allocators.importWith(canon.carriage.allocator, canon.type, index);
    if (module !== PRIVATE_MODULE || canon.verb !== 'drop') return index;
    const destructor = 'owner' in canon.resource && canon.resource.destructor;
    const destroy = destructor ? [CALL, leb(this.#numbering.indexOf(destructor))] : DROP;
    return this.#additions.addFunction(canon.type, [LOCAL_GET, 0, CALL, leb(index), destroy]);
  }

  #addInstances(): void {
    const copied = new Set<InnerModule>();
    for (const instance of this.#component.coreInstances) {
      const { module } = instance;
      const indices = this.#numbering.indicesOf(instance);
      const copier = new InstanceCopier(module, indices, this.#linked);
      if (!copied.has(module)) copier.copyTypes();
      copied.add(module);
      copier.copyItems();
      this.#names.addFrom(module, indices.function);
    }
  }

  #addExports(): void {
    const component = this.#component;
    const { output, startUp } = this.#linked;
    const indexOf = (definition: Definition): number => this.#numbering.indexOf(definition);
    const add = (as: string, index: number, kind = format.FUNCTION_KIND): void =>
      output.add(format.EXPORT_SECTION, [name(as), kind, leb(index)]);

    for (const { exportedAs, core, cleanUp } of component.exports) {
      add(exportNameOf(exportedAs), indexOf(core));
      if (cleanUp) add(cleanUpName(exportNameOf(exportedAs)), indexOf(cleanUp));
    }
    for (const [resource, place] of component.resources) {
      if ('owner' in resource && resource.destructor)
        add(destructorNameOf(place), indexOf(resource.destructor));
    }
    for (const [as, index] of this.#allocators.finish(output, indexOf)) add(as, index);
    // Not a start function: that would run before the host could see the memory.
    if (startUp.length > 0) add(INITIALIZER_NAMES[0], this.#additions.addFunction(signature([]), startUp));
    // Under its second name, since a component may export a function called `memory`.
    const memory = memoryOf(component);
    if (memory) add(MEMORY_NAMES[1], indexOf(memory), format.MEMORY_KIND);
  }
}

function importsOf(component: Component): Map<CanonFunction, Import> {
  const uses = new Map<CanonFunction, Import>();
  const imports = new Map<string, Import>();
  for (const each of component.canonFunctions) {
    if (each.origin === 'trap') continue;
    const names =
      each.origin === 'import'
        ? importNameOf(each.importedAs)
        : handleImportOf(component, each.resource, each.verb);
    const key = `${names.module} ${names.name}`;
    const type = names.module === PRIVATE_MODULE ? PRIVATE_FUNCTION_TYPE : each.type;
    if (!imports.has(key)) imports.set(key, { ...names, type, index: imports.size });
    uses.set(each, imports.get(key) as Import);
  }
  return uses;
}

/** The one that values cross in, or else the first. */
function memoryOf({ exports, canonFunctions, coreInstances }: Component): Definition | undefined {
  const crossings = [...exports, ...canonFunctions.filter((each) => each.origin === 'import')];
  const [memory, second] = new Set(crossings.flatMap(({ carriage }) => carriage.memory ?? []));
  if (second) unsupported('passes values in more than one memory');
  return memory ?? coreInstances.flatMap(({ definitions }) => definitions.memory)[0];
}
