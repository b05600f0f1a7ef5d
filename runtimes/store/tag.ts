import { askEngine, ExternBase, hold } from './extern.js';
import { checkInstance } from './refusal.js';
import { Owner } from './owner.js';
import { ownerIn, type Store } from './store.js';
import { TagType } from './types.js';

function create(type: TagType): WebAssembly.Tag {
  const parameters = type.params.map((name) => name.replace('funcref', 'anyfunc') as WebAssembly.ValueType);
  return askEngine(`create ${String(type)}`, () => new WebAssembly.Tag({ parameters }));
}

/**
 * A kind of exception. Instances that share a tag can catch what each other throws.
 *
 * @example
 * const failure = new Tag(store, new TagType(['i32']));
 * const imports = new ImportObject().register('env', { failure });
 */
export class Tag extends ExternBase<TagType> {
  /** @internal */
  readonly raw: () => WebAssembly.Tag;

  /** Makes a tag that differs from every other, even one of the same type. */
  constructor(store: Store, type: TagType);
  /** @internal */
  constructor(owner: Owner, type: TagType, raw: WebAssembly.Tag);
  constructor(home: Store | Owner, type: TagType, raw?: WebAssembly.Tag) {
    super(home instanceof Owner ? home : ownerIn(home, 'tag'), checkInstance('type', type, TagType));
    this.raw = hold(this.owner, raw ?? create(type));
  }
}
