// Gathers parsed files into packages, and finds what a path names.
import { didYouMean, shown } from '../diagnostics.js';
import type { Named } from '../model.js';
import {
  fullName,
  type Definition,
  type FileSyntax,
  type InterfaceSyntax,
  type PackageName,
  type PackagePart,
  type Path,
  type Shorthand,
  type WorldSyntax,
} from './syntax.js';
import { WitError } from './tokens.js';

/** An interface or world, with what it takes to resolve the paths inside it. */
export interface Container<Syntax = InterfaceSyntax | WorldSyntax> {
  readonly syntax: Syntax;
  readonly package: PackageName;
  readonly shorthands: ReadonlyMap<string, Shorthand>;
}

interface ContainerOfForm {
  interface: Container<InterfaceSyntax>;
  world: Container<WorldSyntax>;
}

export class Packages {
  /** Everything that was read, with the package that it belongs to. */
  readonly parts = new Map<PackagePart, Omit<Container, 'syntax'>>();
  readonly #packages = new Map<string, ReadonlyMap<string, Container>>();
  readonly #decoded = new Set<PackageName>();
  readonly #root: PackageName;

  /** Each list of files makes one package. Each of the `decoded` is one too, unless it is there as text. */
  constructor(
    root: readonly FileSyntax[],
    dependencies: readonly (readonly FileSyntax[])[],
    decoded: readonly FileSyntax[] = [],
  ) {
    this.#root = this.#add(root);
    for (const files of dependencies) this.#add(files);
    for (const part of [...root, ...dependencies.flat()].flatMap((file) => file.nested)) this.#add([part]);
    for (const file of decoded) {
      if (file.package && !this.#packages.has(fullName(file.package))) this.#decoded.add(this.#add([file]));
    }
  }

  /** The text of such a package is gims's own, and may be only a part of it. */
  isDecoded(owner: PackageName): boolean {
    return this.#decoded.has(owner);
  }

  containers(): Container[] {
    return [...this.#packages.values()].flatMap((containers) => [...containers.values()]);
  }

  /** The world called `wanted`, in short or in full, or else the root package's only one. */
  selectWorld(wanted: string | undefined): Container<WorldSyntax> {
    const worlds = this.containers().filter(isWorld);
    const own = worlds.filter((world) => world.package === this.#root);
    const spellings = ({ syntax, package: owner }: Container): [string, ...string[]] => [
      owner === this.#root ? syntax.name : fullName(owner, syntax.name),
      fullName(owner, syntax.name),
      fullName({ ...owner, version: undefined }, syntax.name),
    ];
    const matches = wanted === undefined ? own : worlds.filter((world) => spellings(world).includes(wanted));
    const [match, another] = matches;
    if (match && !another) return match;

    const choices = (another ? matches : worlds).map((world) => spellings(world)[0]);
    const hint =
      choices.length === 0
        ? 'a contract is a world, as in `world plugin { export run: func(); }`'
        : `choose with --world: ${choices.slice(0, 20).join(', ')}${choices.length > 20 ? ', …' : ''}`;
    if (another) throw new WitError('there is more than one world', another.syntax.place, hint);
    const message = wanted === undefined ? 'has no world' : `has no world ${shown(wanted)}`;
    throw new WitError(`package \`${fullName(this.#root)}\` ${message}`, undefined, hint);
  }

  /** What `written` names, if anything. */
  lookUp(written: Path, from: Omit<Container, 'syntax'>): Container | undefined {
    const path = spelledOut(written, from);
    return this.#packages.get(fullName(path.package ?? from.package))?.get(path.name);
  }

  find<Form extends keyof ContainerOfForm>(
    form: Form,
    written: Path,
    from: Container,
  ): ContainerOfForm[Form] {
    const path = spelledOut(written, from);
    const owner = fullName(path.package ?? from.package);
    const containers = this.#packages.get(owner);
    if (!containers) {
      const hint =
        didYouMean(owner, this.#packages.keys()) ??
        'put it under deps/ beside the .wit files, and give their folder as the contract';
      throw new WitError(`unknown package \`${owner}\``, path.place, hint);
    }
    const container = containers.get(path.name);
    if (container?.syntax.form === form) return container as ContainerOfForm[Form];
    const others = [...containers.values()].flatMap(({ syntax }) =>
      syntax.form === form ? syntax.name : [],
    );
    const message = `package \`${owner}\` has no ${form} \`${path.name}\``;
    throw new WitError(message, path.place, didYouMean(path.name, others));
  }

  #add(parts: readonly PackagePart[]): PackageName {
    const declaring = parts.find((part) => part.package);
    const owner = declaring?.package;
    if (!owner) {
      const hint = 'start the file with a line such as `package my:plugin;`';
      throw new WitError('the package has no name', parts[0]?.place, hint);
    }
    const name = fullName(owner);
    if (this.#packages.has(name)) throw new WitError(`package \`${name}\` is defined twice`, declaring.place);

    const containers = new Map<string, Container>();
    for (const part of parts) {
      const { package: declared = owner, place, items } = part;
      if (fullName(declared) !== name) {
        throw new WitError(`another file in this folder names the package \`${name}\``, place);
      }
      const shorthands = new Map<string, Shorthand>();
      this.parts.set(part, { package: owner, shorthands });
      for (const syntax of items) {
        if (containers.has(syntax.name) || shorthands.has(syntax.name)) throw definedTwice(syntax);
        if (syntax.form === 'shorthand') shorthands.set(syntax.name, syntax);
        else containers.set(syntax.name, { syntax, package: owner, shorthands });
      }
    }
    this.#packages.set(name, containers);
    return owner;
  }
}

export function definedTwice({ name, place }: Named): WitError {
  return new WitError(`duplicate name \`${name}\``, place);
}

export function definitionsByName({ syntax }: Container): Map<string, Definition> {
  const byName = new Map<string, Definition>();
  for (const definition of syntax.definitions) {
    if (byName.has(definition.name)) throw definedTwice(definition);
    byName.set(definition.name, definition);
  }
  return byName;
}

/** The path that a short name from a top-level `use` stands for. Any other path is itself. */
export function spelledOut(written: Path, { shorthands }: Pick<Container, 'shorthands'>): Path {
  return (written.package ? undefined : shorthands.get(written.name)?.path) ?? written;
}

function isWorld(container: Container): container is Container<WorldSyntax> {
  return container.syntax.form === 'world';
}
