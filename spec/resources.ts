// Resources: their members, the handles in a type, and the names under which a guest links to them.
import type {
  Contract,
  Entry,
  FunctionEntry,
  GuestResource,
  HandleType,
  HostResource,
  MemberRole,
  Resource,
  Type,
} from './model.js';
import { kebabCase } from './names.js';
import { childrenOf, formatType, functionsOf, isFunction, isHandle, perType, typesOf } from './types.js';

export type MemberEntry = FunctionEntry & Required<Pick<FunctionEntry, 'member'>>;

/** What the host calls a constructor that may fail, since `new` cannot return a result. */
export const FALLIBLE_CONSTRUCTOR = 'create';

/** The import module of the functions that belong to no interface. */
export const ROOT_LINK = '$root';

const membersByContract = new WeakMap<Contract, Map<Resource, MemberEntry[]>>();

export function isMember<E extends Entry>(entry: E): entry is E & MemberEntry {
  return isFunction(entry) && entry.member !== undefined;
}

/** Its constructor, methods and statics, as they stand among the contract's imports or exports. */
export function membersOfResource(contract: Contract, resource: Resource): readonly MemberEntry[] {
  let members = membersByContract.get(contract);
  if (!members) {
    members = new Map(contract.resources.map((each) => [each, []]));
    for (const entry of functionsOf(contract).filter(isMember))
      members.get(entry.member.resource)?.push(entry);
    membersByContract.set(contract, members);
  }
  return members.get(resource) ?? [];
}

/** Its name among its neighbours, which is not its `name` if WIT's reader had to make that unique. */
export function writtenName({ name, link }: Resource): string {
  return kebabCase(name) === link ? name : link;
}

export function isFallibleConstructor({ member, result }: FunctionEntry): boolean {
  return member?.role === 'constructor' && result?.kind === 'result';
}

/** The distinct handle types in a type, at any depth. */
export const handlesIn: (type: Type) => readonly HandleType[] = perType((type) => {
  if (isHandle(type)) return [type];
  const handles = childrenOf(type).flatMap(handlesIn);
  return [...new Map(handles.map((handle) => [formatType(handle), handle])).values()];
});

export function reachesGuestResource(entry: FunctionEntry): boolean {
  return typesOf(entry).some((type) =>
    handlesIn(type).some(({ resource }) => resource.implementer === 'guest'),
  );
}

/** A function as it was written in a resource, with what goes without saying there: `self`, and what a constructor returns. */
export function asMember(written: FunctionEntry, resource: Resource, role: MemberRole): MemberEntry {
  const entry = { ...written, member: { resource, role } };
  switch (role) {
    case 'constructor':
      return { ...entry, result: entry.result ?? { kind: 'own', resource } };
    case 'method':
      return { ...entry, params: [{ name: 'self', type: { kind: 'borrow', resource } }, ...entry.params] };
    case 'static':
      return entry;
  }
}

/** A member's name on the wire, without the `interface#` of an exported interface. `name` is in WIT's spelling. */
export function memberLink({ link }: Resource, role: MemberRole, name: string): string {
  return role === 'constructor' ? `[constructor]${link}` : `[${role}]${link}.${name}`;
}

/** What a guest imports for a resource of the host's, besides its members. */
export interface HostResourceLinks {
  readonly module: string;
  /** `(handle)` */
  readonly drop: string;
}

/** What a guest imports from `module` for a resource of its own, and the destructor that it exports. */
export interface GuestResourceLinks extends HostResourceLinks {
  /** `(representation) -> handle` */
  readonly new: string;
  /** `(handle) -> representation` */
  readonly rep: string;
  /** An export: `(representation)`. */
  readonly destructor: string;
}

export function hostResourceLinks(resource: HostResource, module = resource.module.link): HostResourceLinks {
  return { module, drop: `[resource-drop]${resource.link}` };
}

export function guestResourceLinks(
  resource: GuestResource,
  interfaceLink = resource.group?.link,
): GuestResourceLinks {
  const { link } = resource;
  return {
    module: `[export]${interfaceLink ?? ROOT_LINK}`,
    new: `[resource-new]${link}`,
    rep: `[resource-rep]${link}`,
    drop: `[resource-drop]${link}`,
    destructor: `${interfaceLink === undefined ? '' : `${interfaceLink}#`}[dtor]${link}`,
  };
}
