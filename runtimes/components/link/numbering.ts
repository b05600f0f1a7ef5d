// Gives everything that the core instances define its index in the linked module.
import { Cursor } from '../../wasm/cursor.js';
import * as format from '../../wasm/format.js';
import type { CoreInstance, CoreKind, Definition, InnerModule } from '../model.js';
import type { IndexSpace } from './operands.js';
import type { Indices } from './relocator.js';

const KINDS: readonly CoreKind[] = ['function', 'table', 'memory', 'global', 'tag'];

export class Numbering {
  /** How many there are of each. */
  readonly counts: Record<IndexSpace, number>;
  readonly #definitions = new Map<Definition, number>();
  readonly #types = new Map<InnerModule, number[]>();
  readonly #segments = new Map<CoreInstance, Pick<Indices, 'element' | 'data'>>();

  /** The linked module imports only functions. */
  constructor(instances: readonly CoreInstance[], importCount: number) {
    this.counts = {
      function: importCount,
      table: 0,
      memory: 0,
      global: 0,
      tag: 0,
      type: 0,
      element: 0,
      data: 0,
    };
    for (const instance of instances) {
      const { module, definitions } = instance;
      for (const kind of KINDS) {
        for (const each of definitions[kind]) {
          if (each.origin === 'module' && each.instance === instance) this.set(each, this.counts[kind]++);
        }
      }
      if (!this.#types.has(module)) this.#types.set(module, this.#take('type', module.info.types.length));
      this.#segments.set(instance, {
        element: this.#take('element', entryCount(module, format.ELEMENT_SECTION)),
        data: this.#take('data', entryCount(module, format.DATA_SECTION)),
      });
    }
  }

  /** For a function that a `canon` entry makes. */
  set(definition: Definition, index: number): void {
    this.#definitions.set(definition, index);
  }

  indexOf(definition: Definition): number {
    return this.#definitions.get(definition) ?? notLinked();
  }

  indicesOf(instance: CoreInstance): Indices {
    const of = (kind: CoreKind): number[] => instance.definitions[kind].map((each) => this.indexOf(each));
    return {
      function: of('function'),
      table: of('table'),
      memory: of('memory'),
      global: of('global'),
      tag: of('tag'),
      type: this.#types.get(instance.module) ?? notLinked(),
      ...(this.#segments.get(instance) ?? notLinked()),
    };
  }

  #take(space: IndexSpace, length: number): number[] {
    return Array.from({ length }, () => this.counts[space]++);
  }
}

export function entryCount({ bytes, info }: InnerModule, sectionId: number): number {
  const section = info.sections.find(({ id }) => id === sectionId);
  return section ? new Cursor(bytes, section.start).number() : 0;
}

/** The reader lets no core item leave its component. */
function notLinked(): never {
  throw new RangeError('a core item belongs to another component');
}
