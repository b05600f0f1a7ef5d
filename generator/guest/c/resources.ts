// The functions that go with a resource besides its members.
import type { Resource } from '../../../spec/model.js';
import { destructorOf, intrinsicsOf, isGuests } from '../shared/resources.js';
import { quoted } from './format.js';
import type { Names } from './names.js';

/** The view of one resource in the templates. */
export function resourceView(resource: Resource, names: Names): object {
  const own = { kind: 'own', resource } as const;
  const intrinsics = intrinsicsOf(resource).map(({ role, module, entry }) => ({
    role,
    name: names.intrinsic(role, resource),
    from: `${quoted(module.link)}, ${quoted(entry.link)}`,
    result: entry.result ? 'uintptr_t' : 'void',
  }));
  return {
    own: names.type(own),
    borrowed: names.type({ kind: 'borrow', resource }),
    borrow: names.helper('borrow', own),
    drop: names.helper('drop', own),
    intrinsics,
    core: Object.fromEntries(intrinsics.map(({ role, name }) => [role, name])),
    guests: isGuests(resource) && {
      object: names.objectType(resource),
      wrap: names.helper('wrap', own),
      destroy: names.helper('destroy', own),
      destructor: names.intrinsic('destructor', resource),
      link: quoted(destructorOf(resource).link),
    },
  };
}
