// Turns a WIT package in the Component Model's binary format back into text. There, each interface and world is
// an export of a component type, and whatever it uses from other interfaces is repeated beside it.
import { MAX_FILE_BYTES, mebibytes } from '../../limits.js';
import { Bytes, damaged, Undecodable } from './bytes.js';
import { identifier, readType, resourceFunctionText, signatureText, type SpelledType } from './types.js';

const PREAMBLE = [0x00, 0x61, 0x73, 0x6d, 0x0d, 0x00, 0x01, 0x00];
const SECTION = { custom: 0, type: 7, export: 11 } as const;
const FORM = { component: 0x41, instance: 0x42 } as const;
const DECLARATION = { type: 1, alias: 2, import: 3, export: 4 } as const;
const SORT = { function: 1, type: 3, component: 4, instance: 5 } as const;
const ALIAS = { export: 0, outer: 2 } as const;
const BOUND = { equal: 0, resource: 1 } as const;
/** The second form is an old one. */
const NAME_FORM = { plain: 0, alsoPlain: 1, withOptions: 2 } as const;
const VERSION_SUFFIX_OPTION = 1;
/** A package's type holds a world, which holds an interface. */
const MAX_NESTING = 3;

const RESOURCE_FUNCTION = /^\[(constructor|method|static)\]([^.]+)(?:\.(.+))?$/;
const FULL_NAME = /^([^:]+):([^/]+)\/([^@]+)(@[\w.+-]+)?$/;

/** An interface or a world, or as much of it as one place in the file repeats. */
export interface DecodedItem {
  /** As WIT spells them, like `name`. */
  readonly package: string;
  readonly form: 'interface' | 'world';
  readonly name: string;
  /** A line of WIT for each member, under a key that is the same wherever the member is repeated. */
  readonly members: ReadonlyMap<string, string>;
}

type Entry =
  | SpelledType
  | { readonly kind: 'used'; readonly from: string; readonly name: string }
  | { readonly kind: 'interface' | 'world'; readonly members: ReadonlyMap<string, string> };

/** The inside of a component type or an instance type. */
interface Body {
  readonly form: 'interface' | 'world';
  readonly types: Entry[];
  readonly instances: { readonly side: 'import' | 'export'; readonly name: string }[];
  readonly members: Map<string, string>;
  /** The functions of each resource, under its key in `members`. */
  readonly resources: Map<string, { readonly name: string; readonly functions: string[] }>;
}

export class PackageDecoder {
  /** Types share their parts, so a small file could otherwise stand for any amount of text. */
  #room = MAX_FILE_BYTES;
  #items: DecodedItem[] = [];

  /** Throws an `Undecodable` for a file that is not a WIT package. */
  decode(content: Uint8Array): DecodedItem[] {
    if (PREAMBLE.some((byte, index) => content[index] !== byte))
      throw new Undecodable('it is not a WIT package');
    this.#items = [];
    const file = new Bytes(content.subarray(PREAMBLE.length));
    while (!file.atEnd) {
      const id = file.byte();
      const section = new Bytes(file.sized());
      if (id === SECTION.type) section.list(() => this.#type(section, []));
      else if (id !== SECTION.custom && id !== SECTION.export) {
        throw new Undecodable('it is a component, not a WIT package');
      }
    }
    return this.#items;
  }

  /** `around` holds the enclosing bodies, the innermost first. */
  #type(bytes: Bytes, around: readonly Body[]): Entry {
    const form = bytes.byte();
    if (form !== FORM.component && form !== FORM.instance) {
      return readType(form, bytes, (index) => {
        const type = around[0]?.types[index];
        return type?.kind === 'expression' ? this.#spend(type.text) : damaged();
      });
    }
    if (around.length === MAX_NESTING) damaged();
    const body: Body = {
      form: form === FORM.instance ? 'interface' : 'world',
      types: [],
      instances: [],
      members: new Map(),
      resources: new Map(),
    };
    bytes.list(() => {
      const tag = bytes.byte();
      if (tag === DECLARATION.type) body.types.push(this.#type(bytes, [body, ...around]));
      else if (tag === DECLARATION.alias) body.types.push(readAlias(bytes, [body, ...around]));
      else if (tag === DECLARATION.import) this.#member('import', bytes, body);
      else if (tag === DECLARATION.export) this.#member('export', bytes, body);
      else damaged();
    });
    for (const [key, { name, functions }] of body.resources) {
      body.members.set(key, `resource ${name} { ${functions.join(' ')} }`);
    }
    return { kind: body.form, members: body.members };
  }

  #member(side: 'import' | 'export', bytes: Bytes, body: Body): void {
    const name = readName(bytes);
    const sort = bytes.byte();
    const add = (line: string): void => void body.members.set(`${side} ${name}`, this.#spend(line));
    if (sort === SORT.type) {
      add(readDefinition(identifier(name), bytes, body));
      body.types.push({ kind: 'expression', text: identifier(name) });
      return;
    }
    const type = body.types[bytes.number()] ?? damaged();
    if (sort === SORT.function && type.kind === 'function') {
      const [, role, resource, own = ''] = RESOURCE_FUNCTION.exec(name) ?? [];
      if (role === undefined || resource === undefined) {
        add(`${body.form === 'world' ? `${side} ` : ''}${identifier(name)}: func${signatureText(type)};`);
      } else {
        const known = body.resources.get(`${side} ${resource}`) ?? {
          name: identifier(resource),
          functions: [],
        };
        known.functions.push(this.#spend(resourceFunctionText(role, own, type)));
        body.resources.set(`${side} ${resource}`, known);
      }
    } else if (sort === SORT.instance && type.kind === 'interface') {
      body.instances.push({ side, name });
      if (name.includes(':')) add(`${side} ${this.#found(name, type.kind, type.members)};`);
      else add(`${side} ${identifier(name)}: interface { ${[...type.members.values()].join(' ')} }`);
    } else if (sort === SORT.component && type.kind === 'world') {
      this.#found(name, type.kind, type.members);
    } else {
      damaged();
    }
  }

  /** Records an item, and gives its path. */
  #found(fullName: string, form: DecodedItem['form'], members: DecodedItem['members']): string {
    const { path, ...names } = parseFullName(fullName);
    this.#charge(members.size);
    this.#items.push({ ...names, form, members });
    return path;
  }

  #spend(text: string): string {
    this.#charge(text.length);
    return text;
  }

  #charge(amount: number): void {
    this.#room -= amount;
    if (this.#room < 0)
      throw new Undecodable(`it stands for more WIT than the limit of ${mebibytes(MAX_FILE_BYTES)}`);
  }
}

/** Of a name's options, only the rest of its version matters to linking. */
function readName(bytes: Bytes): string {
  const form = bytes.byte();
  const name = bytes.text();
  if (form === NAME_FORM.plain || form === NAME_FORM.alsoPlain) return name;
  if (form !== NAME_FORM.withOptions) damaged();
  const options = new Map(bytes.list((): [number, string] => [bytes.byte(), bytes.text()]));
  return name.includes(':') ? name + (options.get(VERSION_SUFFIX_OPTION) ?? '') : name;
}

function parseFullName(fullName: string): { package: string; name: string; path: string } {
  const [, namespace = '', owner = '', item = '', version = ''] = FULL_NAME.exec(fullName) ?? damaged();
  const [prefix, name] = [`${identifier(namespace)}:${identifier(owner)}`, identifier(item)];
  return { package: prefix + version, name, path: `${prefix}/${name}${version}` };
}

function readAlias(bytes: Bytes, bodies: readonly Body[]): Entry {
  bytes.expect(SORT.type);
  const target = bytes.byte();
  if (target === ALIAS.outer) return bodies[bytes.number()]?.types[bytes.number()] ?? damaged();
  if (target !== ALIAS.export) damaged();
  const { side, name } = bodies[0]?.instances[bytes.number()] ?? damaged();
  // The `use` implies the import, and asks less of it: a lender may have resources that the world does not need.
  if (side === 'import') bodies[0]?.members.delete(`${side} ${name}`);
  const { path } = parseFullName(name);
  return { kind: 'used', from: path, name: identifier(bytes.text()) };
}

function readDefinition(name: string, bytes: Bytes, { types }: Body): string {
  const bound = bytes.byte();
  if (bound === BOUND.resource) return `resource ${name};`;
  const type = (bound === BOUND.equal ? types[bytes.number()] : undefined) ?? damaged();
  switch (type.kind) {
    case 'expression':
      return `type ${name} = ${type.text};`;
    case 'used':
      return `use ${type.from}.{${type.name} as ${name}};`;
    case 'record':
    case 'variant':
    case 'flags':
    case 'enum':
      return `${type.kind} ${name} { ${type.text} }`;
    case 'function':
    case 'interface':
    case 'world':
      return damaged();
  }
}
