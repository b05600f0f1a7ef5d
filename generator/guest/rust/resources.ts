// The views of resources.rs.hbs and handles.rs.hbs. Each resource is a struct, which `&` borrows.
import type { Contract, GuestResource, HostResource, Resource } from '../../../spec/model.js';
import { pascalCase } from '../../../spec/names.js';
import { membersOfResource, type MemberEntry } from '../../../spec/resources.js';
import { destructorOf, intrinsicsOf, isGuests, isMethod } from '../shared/resources.js';
import { UniqueNames } from '../shared/unique-names.js';
import type { Calls } from './calls.js';
import { docs, quoted } from './format.js';
import { importFunction, mockMethod, selfBorrow, traitMethod } from './functions.js';
import type { ModuleView } from './imports.js';
import { functionName, typeName } from './names.js';
import { starterMethod } from './starter.js';

const MOCK_OBJECT = { '&': '&**self.mock.borrow()', '&mut ': '&mut **self.mock.borrow_mut()' };

/** What a guest's resource adds to the trait `Guest`, and to the starter's `impl` of that. */
interface GuestView {
  readonly associatedType: string[];
  readonly starterType: string;
}

export function resourceViews(
  contract: Contract,
  modules: readonly ModuleView[],
  calls: Calls,
): { hostResources: object[]; guestResources: GuestView[] } {
  const traits = new UniqueNames([...contract.types, ...contract.resources].map(typeName));

  const common = (resource: Resource, side: string): object => ({
    name: typeName(resource),
    docs: docs(resource.doc ?? `An object of the ${side}'s.`).join('\n'),
    ...Object.fromEntries(
      intrinsicsOf(resource).map(({ role, module, entry }) => [role, calls.addImport(module, entry)]),
    ),
  });

  function hostView(resource: HostResource): object {
    const members = membersOfResource(contract, resource);
    const trait = traits.claim(`Mock${pascalCase(resource.name)}`);
    const mockOf = (entry: MemberEntry): [method: string, object: string] => {
      const module = modules.find(({ statics }) => statics.has(entry));
      if (module)
        return [
          `${module.name}::Mock::${module.statics.get(entry)}`,
          `mocks::take(&${module.name}::MOCK).get()`,
        ];
      return [`${trait}::${functionName(entry)}`, MOCK_OBJECT[selfBorrow(entry)]];
    };
    return {
      ...common(resource, 'host'),
      trait,
      functions: members.map((entry) =>
        importFunction(entry, calls.addImport(resource.module, entry), ...mockOf(entry)),
      ),
      mockMethods: members.filter(isMethod).map((entry) => mockMethod(entry, functionName(entry), '')),
    };
  }

  function guestView(resource: GuestResource): GuestView {
    const members = membersOfResource(contract, resource);
    const [name, trait] = [typeName(resource), traits.claim(`Guest${pascalCase(resource.name)}`)];
    const starter = `My${pascalCase(resource.name)}`;
    for (const entry of members) calls.addMember(entry, trait);
    const view = {
      ...common(resource, 'guest'),
      trait,
      methods: members.map((entry) => traitMethod(entry, '')),
      destructor: quoted(destructorOf(resource).link),
      starter,
      starters: members.map(starterMethod),
    };
    return {
      ...view,
      associatedType: [`/// Your type for the resource \`${name}\`.`, `type ${name}: ${trait};`],
      starterType: `type ${name} = ${starter};`,
    };
  }

  return {
    hostResources: contract.resources.flatMap((resource) => (isGuests(resource) ? [] : hostView(resource))),
    guestResources: contract.resources.filter(isGuests).map(guestView),
  };
}
