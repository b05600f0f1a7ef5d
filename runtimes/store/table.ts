import type { ExternType as Description } from '../wasm/types.js';
import { address, askEngine, ExternBase, hold, sizesOf } from './extern.js';
import { lift } from './func.js';
import { checkCount, checkInstance, refusal, wrongValue } from './refusal.js';
import { Owner } from './owner.js';
import { ownerIn, type Store } from './store.js';
import { TableType } from './types.js';
import { lower } from './lower.js';

/**
 * References that guests reach by index: a `Func` or `null`, or any host value for `externref`.
 *
 * @example
 * const table = new Table(store, new TableType('funcref', 4));
 * table.set(0, instance.exports.getFunction('sum'));
 */
export class Table extends ExternBase<TableType> {
  /** @internal */
  readonly raw: () => WebAssembly.Table;

  /** Makes a table of `type.minimum` elements, each set to `fill`, which is `null` by default. */
  constructor(store: Store, type: TableType, fill?: unknown);
  /** @internal */
  constructor(owner: Owner, type: TableType, raw: WebAssembly.Table);
  constructor(home: Store | Owner, type: TableType, last: unknown = null) {
    super(home instanceof Owner ? home : ownerIn(home, 'table'), checkInstance('type', type, TableType));
    this.raw = hold(this.owner, home instanceof Owner ? (last as WebAssembly.Table) : this.#create(last));
  }

  /** The current number of elements. */
  get size(): number {
    return Number(this.raw().length);
  }

  /** The element at `index`. An index outside the table is an `argument` error. */
  get(index: number): unknown {
    const element = askEngine('read the table', (): unknown => this.raw().get(this.#place(index)));
    return lift(this.type.element, element, this.owner);
  }

  /** Replaces the element at `index` with one that fits the table's type. */
  set(index: number, element: unknown): void {
    askEngine('set the element', () => this.raw().set(this.#place(index), this.#lower(element)));
  }

  /**
   * Adds elements set to `fill`, by default `null`, and returns the old size. Past the maximum, it throws a
   * `limit` error.
   */
  grow(count: number, fill: unknown = null): number {
    const { size } = this;
    checkCount('count', count);
    askEngine(`grow the table from ${size} to ${size + count} elements`, () =>
      this.raw().grow(address(this.type, count), this.#lower(fill)),
    );
    return size;
  }

  /** @internal */
  override offer(): Description {
    return this.type.describe(this.size);
  }

  #create(fill: unknown): WebAssembly.Table {
    const element = this.type.element.replace('funcref', 'anyfunc') as WebAssembly.TableKind;
    return askEngine(
      `create ${String(this.type)}`,
      () => new WebAssembly.Table({ ...sizesOf(this.type), element }, this.#lower(fill)),
    );
  }

  #lower(element: unknown): unknown {
    return lower(this.type.element, element, this.owner.budget, () => 'element');
  }

  #place(index: number): number {
    const { size } = this;
    if (!Number.isInteger(index)) throw wrongValue('index', 'a whole number', index);
    if (index < 0 || index >= size) {
      throw refusal('bounds', `index ${index} is outside the table's ${size} elements`);
    }
    return address(this.type, index);
  }
}
