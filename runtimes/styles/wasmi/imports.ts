import { quoted } from '../../core/text.js';
import { ImportObject } from '../../store/import-object.js';
import { checkName, wrongValue } from '../../store/refusal.js';
import type { ImportType } from '../../store/types.js';
import type { FuncInstance, GlobalInstance, MemoryInstance, TableInstance } from './externs.js';
import { Signature, type ValueType } from './values.js';

/** The size that a module asks of a memory or a table. */
export interface SizeDescriptor {
  /** The least size that will do. */
  initial(): number;
  /** The largest maximum that will do, or `undefined` if the module sets none. */
  maximum(): number | undefined;
}

/** The type that a module asks of a global. */
export interface GlobalDescriptor {
  /** The type of its value. */
  value_type(): ValueType;
  /** Whether it must be mutable. */
  is_mutable(): boolean;
}

/**
 * Supplies the imports of one namespace. If it returns nothing for one, that is a `link` error, and what it
 * throws reaches the caller.
 *
 * @example
 * const resolver: ModuleImportResolver = {
 *   resolve_func: (name, signature) => (name === 'sum' ? FuncInstance.alloc_host(signature, 0) : null),
 * };
 */
export interface ModuleImportResolver {
  /** Supplies a function of that signature. */
  resolve_func?(name: string, signature: Signature): FuncInstance | null | undefined;
  /** Supplies a memory of that size, in pages. */
  resolve_memory?(name: string, descriptor: SizeDescriptor): MemoryInstance | null | undefined;
  /** Supplies a global of that type. */
  resolve_global?(name: string, descriptor: GlobalDescriptor): GlobalInstance | null | undefined;
  /** Supplies a table of that size. */
  resolve_table?(name: string, descriptor: SizeDescriptor): TableInstance | null | undefined;
}

function ask(resolver: ModuleImportResolver, { name, type }: ImportType): unknown {
  if (type.kind === 'function') return resolver.resolve_func?.(name, new Signature(type));
  if (type.kind === 'global') {
    return resolver.resolve_global?.(name, { value_type: () => type.value, is_mutable: () => type.mutable });
  }
  if (type.kind === 'tag') return undefined;
  const size = { initial: () => type.minimum, maximum: () => type.maximum };
  return type.kind === 'memory'
    ? resolver.resolve_memory?.(name, size)
    : resolver.resolve_table?.(name, size);
}

/**
 * A resolver for each namespace that a module imports from.
 *
 * @example
 * const imports = ImportsBuilder.new().with_resolver('env', {
 *   resolve_memory: (name, size) => MemoryInstance.alloc(size.initial(), size.maximum()),
 * });
 */
export class ImportsBuilder {
  readonly #resolvers = new Map<string, ModuleImportResolver>();

  /** Makes a builder with no resolvers. */
  static new(): ImportsBuilder {
    return new ImportsBuilder();
  }

  /** The same as `new`. */
  static default(): ImportsBuilder {
    return new ImportsBuilder();
  }

  /** A later resolver for a namespace replaces an earlier one. An instance is a resolver too. */
  push_resolver(namespace: string, resolver: ModuleImportResolver): this {
    checkName('namespace', namespace);
    if (Object(resolver) !== resolver)
      throw wrongValue(`the resolver of ${quoted(namespace)}`, 'an object', resolver);
    this.#resolvers.set(namespace, resolver);
    return this;
  }

  /** The same as `push_resolver`. */
  with_resolver(namespace: string, resolver: ModuleImportResolver): this {
    return this.push_resolver(namespace, resolver);
  }

  /** @internal */
  resolve(wanted: readonly ImportType[]): ImportObject {
    const imports = new ImportObject();
    for (const entry of wanted) {
      const resolver = this.#resolvers.get(entry.module);
      const found = resolver && ask(resolver, entry);
      if (found != null) imports.register(entry.module, [[entry.name, found]]);
    }
    return imports;
  }
}
