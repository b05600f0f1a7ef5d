// Handles. In a language's `glue-handles` template, each resource has a carrier: an object with these four methods.
//
//            of the host's resource                       of the guest's
//   take     wraps a handle that is owned                 finds the object, and ends its handle
//   borrow   wraps a handle, and notes it as a loan       finds the object by its representation
//   give     unwraps a handle, and the wrapper forgets it makes a handle
//   lend     unwraps a handle                             makes a handle, and notes it as a loan
import type { Contract, Linked, Resource } from '../../../../spec/model.js';
import type { ValueSyntax } from '../converters.js';
import type { Plan } from '../plan.js';
import { destructorOf, intrinsicsOf, isGuests } from '../resources.js';
import type { ContractNames } from './names.js';
import { declarationOf, type CallView, type Declaration } from './views.js';

export function handleSyntax(
  carrierOf: (resource: Resource) => string,
): Pick<ValueSyntax, 'liftHandle' | 'lowerHandle'> {
  return {
    liftHandle: ({ kind, resource }, core) =>
      `${carrierOf(resource)}.${kind === 'own' ? 'take' : 'borrow'}(${core})`,
    lowerHandle: ({ kind, resource }, value) =>
      `${carrierOf(resource)}.${kind === 'own' ? 'give' : 'lend'}(${value})`,
  };
}

/** Whether a carrier notes any loan for this call, which the language's policy must then end. */
export const hasLoans = ({ params }: Plan): boolean => params.some(({ loans }) => loans !== undefined);

export interface ResourceView extends Declaration {
  /** How to link each intrinsic, by its role, and a `destructor`. */
  readonly links: Readonly<Record<string, string>>;
  readonly members: readonly CallView[];
  readonly methods: readonly CallView[];
}

export interface ResourceViews {
  readonly resources: readonly ResourceView[];
  readonly hostResources: readonly ResourceView[];
  readonly guestResources: readonly ResourceView[];
}

/** `calls` holds the resources' members, and `spellLink` is given the `module` of an import. */
export function resourceViews(
  { resources }: Contract,
  names: ContractNames,
  calls: readonly CallView[],
  spellLink: (entry: Linked, module?: Linked) => string,
): ResourceViews {
  const viewOf = (resource: Resource): ResourceView => {
    const members = calls.filter((call) => call.resource === resource);
    const links = Object.fromEntries(
      intrinsicsOf(resource).map(({ role, entry, module }) => [role, spellLink(entry, module)]),
    );
    return {
      ...declarationOf(resource, names),
      links: isGuests(resource) ? { ...links, destructor: spellLink(destructorOf(resource)) } : links,
      members,
      methods: members.filter(({ isMethod }) => isMethod),
    };
  };
  const hostResources = resources.filter((resource) => !isGuests(resource)).map(viewOf);
  const guestResources = resources.filter(isGuests).map(viewOf);
  return { resources: [...hostResources, ...guestResources], hostResources, guestResources };
}
