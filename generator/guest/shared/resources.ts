// What a guest's glue must know of resources, in any language.
//
//                         reaches an export as        goes to an import as
//   the host's, owned     a handle                    a handle
//   the host's, borrowed  a handle, which is a loan   any handle of it that the guest has
//   the guest's, owned    a handle                    a handle, made by `new`
//   the guest's, borrowed its representation          a handle, made by `new`, which is a loan
//
// A loan lasts for one call, and the glue drops it. Dropping a handle of the guest's own runs its destructor.
import type {
  Direction,
  Export,
  Field,
  FunctionEntry,
  GuestResource,
  HandleType,
  Linked,
  Resource,
  Type,
} from '../../../spec/model.js';
import { guestResourceLinks, handlesIn, hostResourceLinks } from '../../../spec/resources.js';
import { U32 } from './locations.js';

export const isGuests = (resource: Resource): resource is GuestResource => resource.implementer === 'guest';

/** Whether an argument's handle is one that the glue must drop when the call ends. */
export const isLoan = ({ kind, resource }: HandleType, direction: Direction): boolean =>
  kind === 'borrow' && isGuests(resource) === (direction === 'import');

export const holdsLoans = (type: Type, direction: Direction): boolean =>
  handlesIn(type).some((handle) => isLoan(handle, direction));

export const holdsOwned = (type: Type): boolean => handlesIn(type).some(({ kind }) => kind === 'own');

export const holdsBorrows = (type: Type): boolean => handlesIn(type).some(({ kind }) => kind === 'borrow');

export const isMethod = ({ member }: FunctionEntry): boolean => member?.role === 'method';

/** The parameters without a method's `self`. `params` may be those of the entry's plan. */
export const withoutSelf = <Param>(entry: FunctionEntry, params: readonly Param[]): readonly Param[] =>
  params.slice(isMethod(entry) ? 1 : 0);

/** A function on numbers that the host provides for a resource. It is planned like any other import. */
export interface Intrinsic {
  readonly role: 'new' | 'rep' | 'drop';
  readonly module: Linked;
  readonly entry: FunctionEntry;
}

const HANDLE: Field = { name: 'handle', type: U32 };
const REPRESENTATION: Field = { name: 'rep', type: U32 };

const INTRINSICS = {
  new: {
    params: [REPRESENTATION],
    result: U32,
    doc: 'Makes an owned handle for any number that you choose.',
  },
  rep: { params: [HANDLE], result: U32, doc: 'The number for which the handle was made.' },
  drop: { params: [HANDLE], doc: 'Gives up a handle.' },
};

/** Each is called after its resource and its role, as in `Parser_rep`. The host's resources have only `drop`. */
export function intrinsicsOf(resource: Resource): Intrinsic[] {
  const intrinsic = (role: Intrinsic['role'], module: string, link: string): Intrinsic => ({
    role,
    module: { name: 'handle', link: module },
    entry: { kind: 'function', name: `${resource.name}_${role}`, link, ...INTRINSICS[role] },
  });
  if (!isGuests(resource)) {
    const { module, drop } = hostResourceLinks(resource);
    return [intrinsic('drop', module, drop)];
  }
  const links = guestResourceLinks(resource);
  return (['new', 'rep', 'drop'] as const).map((role) => intrinsic(role, links.module, links[role]));
}

/** The export that runs when either side drops an owned handle. It may run inside the guest's own `drop`. */
export const destructorOf = (resource: GuestResource): Export & FunctionEntry => ({
  kind: 'function',
  name: `${resource.name}_destructor`,
  link: guestResourceLinks(resource).destructor,
  doc: `Runs when either side drops an owned handle of ${resource.name}.`,
  params: [REPRESENTATION],
  optional: false,
});
