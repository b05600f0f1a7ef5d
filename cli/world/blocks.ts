// A component's world and its interfaces, each with what the component has there and the WIT that is written for it.
import type { Component, FunctionType, Place, Resource, ValueType } from '../../runtimes/components/model.js';
import { essenceOf } from '../../runtimes/components/read/names.js';
import { isWasiNamespace } from '../../runtimes/core/link.js';
import type { Direction } from '../../spec/model.js';
import { escaped } from '../../spec/wit/words.js';
import { InputError } from '../support/command.js';

export interface Blocks {
  readonly world: Block;
  /** Imported interfaces come first, since the others may use their types. */
  readonly all: readonly Block[];
}

/** Of an interface in a package, in WIT's spelling. */
interface Address {
  /** Such as `wasi:io@0.2.0`. */
  readonly owner: string;
  /** Such as `poll`. */
  readonly name: string;
  /** Such as `wasi:io/poll@0.2.0`. */
  readonly path: string;
}

export function blocksOf({ imports, exports, namedTypes }: Component): Blocks {
  const world = new Block(undefined);
  const interfaces = new Map<string, Block>();
  const blockAt = (place: Place, direction: Direction): Block => {
    if (place.interface === undefined) return world;
    // An interface of a package is written once, even if it is both imported and exported.
    const key = place.interface.includes(':') ? place.interface : `${direction} ${place.interface}`;
    const block = interfaces.get(key) ?? new Block(place.interface);
    interfaces.set(key, block);
    block.directions.add(direction);
    return block;
  };
  const functions = {
    import: imports.map(({ type, importedAs }) => ({ type, place: importedAs })),
    export: exports.map(({ type, exportedAs }) => ({ type, place: exportedAs })),
  };
  for (const direction of ['import', 'export'] as const) {
    for (const { type, place } of namedTypes[direction]) {
      if ('owner' in type && place.interface === undefined) {
        throw new InputError(
          `WIT cannot describe the component: it exports the resource ${place.name} outside any interface`,
        );
      }
      blockAt(place, direction).types.push({ type, name: place.name });
    }
    for (const { type, place } of functions[direction]) {
      blockAt(place, direction).functions.push({ type, name: place.name, direction });
    }
  }
  return { world, all: [...interfaces.values(), world] };
}

export function braced(head: string, lines: readonly string[]): string[] {
  return [`${head} {`, ...lines.map((line) => `  ${line}`), '}'];
}

function addressOf(link = ''): Address | undefined {
  const [, namespace, pack, name, version = ''] = /^(.+):(.+)\/([^@]+)(@.+)?$/.exec(link) ?? [];
  if (!namespace || !pack || !name) return undefined;
  const owner = `${escaped(namespace)}:${escaped(pack)}`;
  return { owner: owner + version, name: escaped(name), path: `${owner}/${escaped(name)}${version}` };
}

export class Block {
  readonly types: { type: ValueType | Resource; name: string }[] = [];
  readonly functions: { type: FunctionType; name: string; direction: Direction }[] = [];
  readonly directions = new Set<Direction>();
  readonly address: Address | undefined;
  /** An interface's name in the component. */
  readonly #link: string | undefined;
  // Sets, since an interface that is imported and exported has each item twice.
  readonly #lines = new Set<string>();
  readonly #resources = new Map<string, Set<string>>();
  readonly #typeNames = new Map<string, string>();
  #taken: Set<string> | undefined;

  constructor(link: string | undefined) {
    this.#link = link;
    this.address = addressOf(link);
  }

  get isLeftToWasi(): boolean {
    return isWasiNamespace(this.#link ?? '') && !this.directions.has('export');
  }

  /** How `user` names this interface, if it can. */
  pathFrom(user: Block): string | undefined {
    return this.address?.owner === user.address?.owner ? this.address?.name : this.address?.path;
  }

  /** What the type with this key is called here, if it has a name yet. */
  nameOf(key: string): string | undefined {
    return this.#typeNames.get(key);
  }

  /** Names the type with this key `wanted`, with a number if that is taken. */
  claim(key: string, wanted: string): string {
    const taken = (this.#taken ??= new Set(this.functions.map(({ name }) => essenceOf(name))));
    let name = wanted;
    while (taken.has(essenceOf(name))) name = `${name}-n${taken.size}`;
    taken.add(essenceOf(name));
    this.#typeNames.set(key, name);
    return name;
  }

  add(line: string): void {
    this.#lines.add(line);
  }

  addResource(name: string): Set<string> {
    const members = this.#resources.get(name) ?? new Set();
    this.#resources.set(name, members);
    return members;
  }

  addMember(resource: string, line: string): void {
    this.addResource(resource).add(line);
  }

  lines(): string[] {
    const resources = [...this.#resources].flatMap(([name, members]) =>
      members.size > 0 ? braced(`resource ${escaped(name)}`, [...members]) : `resource ${escaped(name)};`,
    );
    return [...resources, ...this.#lines];
  }

  /** How the world imports or exports this interface. */
  linesInWorld(): string[] {
    return [...this.directions].flatMap((direction) =>
      this.address
        ? `${direction} ${this.address.path};`
        : braced(`${direction} ${escaped(this.#link ?? '')}: interface`, this.lines()),
    );
  }
}
