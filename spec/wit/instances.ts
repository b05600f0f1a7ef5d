// A world may have one interface several times: imported, exported and under labels. Each time it has other resources.
import type { Direction, Linked, Named, Resource } from '../model.js';
import { ROOT_LINK } from '../resources.js';
import type { Container, Packages } from './packages.js';
import { fullName, type Path } from './syntax.js';
import { isWorldFunction, type Inclusion, type World, type WorldInterface, type WorldItem } from './world.js';

/** An interface as the world imports or exports it, or a world, whose own types count as imports. */
export interface Instance {
  readonly container: Container;
  readonly side: Direction;
  /** Its import module, or its group of exports. The name is settled last, when it is known which ones there are. */
  readonly holder: Linked & { name: string };
  /** It is there only because a `use` takes a type from it. */
  readonly isLender: boolean;
  readonly renames?: Inclusion['renames'];
}

export class Instances {
  /** The import module of the functions and resources that a world has by themselves. */
  readonly root: Linked;
  /** Each by its link. */
  readonly interfaces: Readonly<Record<Direction, ReadonlyMap<string, Instance>>>;
  readonly #worlds: ReadonlyMap<Inclusion, Instance>;
  readonly #packages: Packages;

  constructor({ imports, exports, inclusions, lenders }: World, packages: Packages) {
    const byLink = (side: Direction, items: readonly WorldItem[]): Map<string, Instance> =>
      new Map(
        items
          .filter((item): item is WorldInterface => !isWorldFunction(item))
          .map(({ container, ...holder }) => [
            holder.link,
            { container, side, holder, isLender: side === 'import' && lenders.has(holder.link) },
          ]),
      );
    this.root = { name: 'root', link: ROOT_LINK, place: imports.find(isWorldFunction)?.place };
    this.interfaces = { import: byLink('import', imports), export: byLink('export', exports) };
    this.#worlds = new Map(
      inclusions.map((inclusion) => [
        inclusion,
        { ...inclusion, side: 'import', holder: this.root, isLender: false },
      ]),
    );
    this.#packages = packages;
  }

  /** Imports come before exports. */
  all(): Instance[] {
    return [...this.#worlds.values(), ...this.interfaces.import.values(), ...this.interfaces.export.values()];
  }

  ofWorld(inclusion: Inclusion): Instance {
    return this.#worlds.get(inclusion) ?? notInWorld(inclusion.container.syntax.name);
  }

  /** What a `use` in `borrower` takes its types from: an export if both are exported, and otherwise the import. */
  lender(path: Path, borrower: Instance): Instance {
    const container = this.#packages.find('interface', path, borrower.container);
    const link = fullName(container.package, container.syntax.name);
    return this.interfaces[borrower.side].get(link) ?? this.interfaces.import.get(link) ?? notInWorld(link);
  }
}

/** The name in the `.wasm` file of an interface's function: an import has the interface as its module instead. */
export function linkIn({ side, holder }: Instance, name: string): string {
  return side === 'export' ? `${holder.link}#${name}` : name;
}

/** What the resource written as `name` is in this instance. `named` is how the contract knows it. */
export function resourceIn({ side, holder, renames }: Instance, name: string, named: Named): Resource {
  const linked = { ...named, link: renames?.get(name) ?? name };
  return side === 'import'
    ? { ...linked, implementer: 'host', module: holder }
    : { ...linked, implementer: 'guest', group: holder };
}

function notInWorld(name: string): never {
  throw new Error(`expanding the world left out ${name}`);
}
