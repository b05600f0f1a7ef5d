// WIT has a namespace per interface and per package, where a contract has one for all.
import { kebabCase } from '../names.js';
import type { PackageName } from './syntax.js';

/** `name`, then longer forms of it: `io-streams`, `wasi-io-streams`, `wasi-io-streams-v0-2-0`. */
export function qualifiedNames(name: string, owner: PackageName): string[] {
  const full = `${owner.namespace}-${owner.name}-${name}`;
  const version = owner.version?.replace(/[^\dA-Za-z]+/g, 'x').toLowerCase();
  return [name, `${owner.name}-${name}`, full, ...(version ? [`${full}-v${version}`] : [])];
}

/**
 * Gives each item the first of its candidates that no other item has at that position. All parties to a
 * clash give way, so that the order of a file decides nothing until the candidates run out.
 */
export function distinctNames<Item>(
  items: readonly Item[],
  candidatesOf: (item: Item) => readonly string[],
  reserved: Iterable<string>,
): Map<Item, string> {
  const names = new Map<Item, string>();
  const taken = new Set([...reserved].map(kebabCase));
  let waiting = items.map((item) => ({ item, candidates: candidatesOf(item) }));
  for (let level = 0; waiting.some(({ candidates }) => level < candidates.length); level++) {
    const bids = waiting.map((each) => {
      const name = each.candidates[level] ?? each.candidates.at(-1) ?? '';
      return { ...each, name, key: kebabCase(name) };
    });
    const demand = new Map<string, number>();
    for (const { key } of bids) demand.set(key, (demand.get(key) ?? 0) + 1);
    waiting = bids.filter(({ item, name, key }) => {
      if (taken.has(key) || demand.get(key) !== 1) return true;
      names.set(item, name);
      taken.add(key);
      return false;
    });
  }

  const counts = new Map<string, number>();
  for (const { item, candidates } of waiting) {
    const [base = ''] = candidates;
    let count = counts.get(kebabCase(base)) ?? 0;
    while (taken.has(kebabCase(`${base}${++count}`)));
    counts.set(kebabCase(base), count);
    names.set(item, `${base}${count}`);
    taken.add(kebabCase(`${base}${count}`));
  }
  return names;
}
