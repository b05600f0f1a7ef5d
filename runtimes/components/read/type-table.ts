// Makes a component's types, each with what the Canonical ABI needs to know of it.
import { MAX_TYPE_DEPTH, MAX_TYPE_PARTS, refuseComponent } from '../limits.js';
import type { FunctionType, Member, Resource, ValueKind, ValueType } from '../model.js';

/** More parameters than this go through memory. */
export const MAX_FLAT_VALUES = 16;

export class TypeTable {
  /** By a text that names the parts by their own ids, so types compare at once however much they share. */
  readonly #ids = new Map<string | symbol, number>();

  /** For a type that equals no other. */
  freshId(): number {
    return this.#idOf(Symbol());
  }

  value(kind: ValueKind, members: readonly Member[] = [], resource?: Resource): ValueType {
    const parts = members.flatMap(({ type }) => type ?? []);
    const depth = 1 + parts.reduce((most, part) => Math.max(most, part.depth), 0);
    const partCount = parts.reduce((sum, part) => sum + part.partCount, members.length);
    if (depth > MAX_TYPE_DEPTH) refuseComponent(`a type that is more than ${MAX_TYPE_DEPTH} levels deep`);
    if (partCount > MAX_TYPE_PARTS) refuseComponent(`a type of more than ${MAX_TYPE_PARTS} parts`);
    const holds = new Set([kind]);
    for (const part of parts) for (const held of part.holds) holds.add(held);
    const id = this.#idOf(`${kind} ${resource?.id} ${keyOf(members)}`);
    return { kind, members, resource, id, flat: flatValuesOf(kind, parts), holds, depth, partCount };
  }

  function(params: FunctionType['params'], result: ValueType | undefined): FunctionType {
    return { kind: 'function', id: this.#idOf(`function ${result?.id} ${keyOf(params)}`), params, result };
  }

  #idOf(key: string | symbol): number {
    const id = this.#ids.get(key) ?? this.#ids.size;
    this.#ids.set(key, id);
    return id;
  }
}

function keyOf(members: readonly Member[]): string {
  return members.map(({ label, type }) => `${label}:${type?.id}`).join();
}

/** The flat values of `types` side by side. */
export function flatValuesOfAll(types: readonly ValueType[]): string[] {
  // Each type has at least one.
  return capped(capped(types).flatMap(({ flat }) => flat));
}

function capped<Item>(items: readonly Item[]): Item[] {
  return items.slice(0, MAX_FLAT_VALUES + 1);
}

function flatValuesOf(kind: ValueKind, parts: readonly ValueType[]): string[] {
  switch (kind) {
    case 'bool':
    case 'i8':
    case 'u8':
    case 'i16':
    case 'u16':
    case 'i32':
    case 'u32':
    case 'char':
    case 'flags':
    case 'own':
    case 'borrow':
      return ['i32'];
    case 'i64':
    case 'u64':
      return ['i64'];
    case 'f32':
    case 'f64':
      return [kind];
    case 'string':
    case 'list':
      return ['i32', 'i32'];
    case 'tuple':
    case 'record':
      return flatValuesOfAll(parts);
    case 'variant':
    case 'enum':
    case 'option':
    case 'result':
      return capped(['i32', ...sharedSlots(parts)]);
  }
}

/** The payloads of a variant's cases lie over each other. */
function sharedSlots(payloads: readonly ValueType[]): string[] {
  const slots: string[] = [];
  for (const { flat } of payloads) {
    flat.forEach((value, index) => {
      const slot = slots[index] ?? value;
      slots[index] = slot === value ? slot : slot.endsWith('32') && value.endsWith('32') ? 'i32' : 'i64';
    });
  }
  return slots;
}
