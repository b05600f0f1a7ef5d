// The resources that a module's names speak of, in wit-bindgen's spelling or the `cm32p2` one.
import { standardName } from '../../runtimes/abi/names.js';
import type { ModuleExport, ModuleImport, ModuleInfo } from '../../runtimes/wasm/types.js';
import type { MemberRole, Resource } from '../../spec/model.js';
import { ROOT_LINK } from '../../spec/resources.js';

export type Extern = ModuleImport | ModuleExport;

export interface FoundMember {
  readonly role: MemberRole;
  readonly name: string;
  readonly extern: Extern;
}

export interface FoundResource {
  readonly name: string;
  readonly implementer: Resource['implementer'];
  /** The host's import module, or the guest's exported interface with the part of its version that must match. */
  readonly holder: string;
  readonly members: FoundMember[];
  /** The functions that make, open, drop and destroy its handles. */
  readonly intrinsics: Extern[];
}

const GUEST_MODULE = '[export]';
const CONSTRUCTOR = /^\[constructor\](?<resource>[\w-]+)$/;
const MEMBER = /^\[(?<role>method|static)\](?<resource>[\w-]+)\.(?<name>[\w-]+)$/;

export function resourcesIn({ imports, exports }: ModuleInfo): FoundResource[] {
  const found = new Map<string, FoundResource>();
  const resourceAt = (implementer: Resource['implementer'], holder: string, name: string): FoundResource => {
    const key = JSON.stringify([implementer, holder, name]);
    const resource = found.get(key) ?? { name, implementer, holder, members: [], intrinsics: [] };
    found.set(key, resource);
    return resource;
  };

  const seen = new Set<string>();
  for (const extern of [...imports, ...exports].filter(({ type }) => type.kind === 'function')) {
    const { implementer, holder, name, intrinsic, mayBeMember } = locate(extern);
    const owner = intrinsic.exec(name)?.[1];
    if (owner !== undefined) resourceAt(implementer, holder, owner).intrinsics.push(extern);

    const member = mayBeMember ? (CONSTRUCTOR.exec(name) ?? MEMBER.exec(name))?.groups : undefined;
    // A module may import one function twice.
    const key = JSON.stringify([implementer, holder, name]);
    if (member?.resource === undefined || seen.has(key)) continue;
    seen.add(key);
    const role = (member.role ?? 'constructor') as MemberRole;
    resourceAt(implementer, holder, member.resource).members.push({
      role,
      name: member.name ?? role,
      extern,
    });
  }
  return [...found.values()];
}

interface Location extends Pick<FoundResource, 'implementer' | 'holder'> {
  readonly name: string;
  /** Matches the name of an intrinsic here, and captures its resource. */
  readonly intrinsic: RegExp;
  readonly mayBeMember: boolean;
}

function locate(extern: Extern): Location {
  if (!('module' in extern)) {
    const whole = standardName(extern.name);
    const split = whole.lastIndexOf('#');
    const [holder, name] = [split < 0 ? ROOT_LINK : whole.slice(0, split), whole.slice(split + 1)];
    return { implementer: 'guest', holder, name, intrinsic: /^\[dtor\]([\w-]+)$/, mayBeMember: true };
  }
  const { name } = extern;
  const module = standardName(extern.module);
  const isGuests = module.startsWith(GUEST_MODULE);
  const verb = isGuests ? '(?:new|rep|drop)' : 'drop';
  const pattern = /^cm32p2(\||$)/.test(extern.module)
    ? `^([\\w-]+)_${verb}$`
    : `^\\[resource-${verb}\\]([\\w-]+)$`;
  const intrinsic = new RegExp(pattern);
  return isGuests
    ? { implementer: 'guest', holder: module.slice(GUEST_MODULE.length), name, intrinsic, mayBeMember: false }
    : { implementer: 'host', holder: extern.module, name, intrinsic, mayBeMember: true };
}
