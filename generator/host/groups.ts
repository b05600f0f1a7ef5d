// The properties of `exports` and of each import module, which are fewer than the contract's entries.
import type { Contract, Entry, Export, ImportModule, Named, Resource } from '../../spec/model.js';
import { isMember, membersOfResource, type MemberEntry } from '../../spec/resources.js';

export interface ClassSlot {
  readonly resource: Resource;
  readonly members: readonly MemberEntry[];
}

/** One property: an entry, or a resource's class. */
export type Slot<E extends Entry> = { readonly entry: E } | ClassSlot;

export type ExportSlot = Slot<Export> | { readonly group: Named; readonly slots: Slot<Export>[] };

function classSlot(contract: Contract, resource: Resource): ClassSlot {
  return { resource, members: membersOfResource(contract, resource) };
}

export function exportSlots(contract: Contract): ExportSlot[] {
  const slots: ExportSlot[] = [];
  const groups = new Map<Named, Slot<Export>[]>();
  const add = (slot: Slot<Export>, group: Named | undefined): void => {
    if (group && !groups.has(group)) {
      const inGroup: Slot<Export>[] = [];
      groups.set(group, inGroup);
      slots.push({ group, slots: inGroup });
    }
    (group ? groups.get(group) : slots)?.push(slot);
  };
  for (const resource of contract.resources) {
    if (resource.implementer === 'guest') add(classSlot(contract, resource), resource.group);
  }
  for (const entry of contract.exports) if (!isMember(entry)) add({ entry }, entry.group);
  return slots;
}

const classesByContract = new WeakMap<Contract, Map<string, ClassSlot[]>>();

/** The host's resources in `module`. */
export function classesIn(contract: Contract, module: ImportModule): readonly ClassSlot[] {
  let classes = classesByContract.get(contract);
  if (!classes) {
    classes = new Map(contract.imports.map(({ link }) => [link, []]));
    for (const resource of contract.resources) {
      if (resource.implementer === 'host')
        classes.get(resource.module.link)?.push(classSlot(contract, resource));
    }
    classesByContract.set(contract, classes);
  }
  return classes.get(module.link) ?? [];
}

/** Methods come with each object, so a class is needed only for a constructor or a static function. */
export function isSupplied({ members }: ClassSlot): boolean {
  return members.some(({ member }) => member.role !== 'method');
}

/** What the host supplies in `module`. */
export function importSlots(contract: Contract, module: ImportModule): Slot<Entry>[] {
  return [
    ...classesIn(contract, module).filter(isSupplied),
    ...module.entries.filter((entry) => !isMember(entry)).map((entry) => ({ entry })),
  ];
}
