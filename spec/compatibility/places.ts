// Where an entry or a resource stands. A guest knows it by its link name, and host source by its own name.
import { shown } from '../diagnostics.js';
import type { Contract, Direction, Entry, Named, Resource } from '../model.js';
import { camelCase } from '../names.js';
import { guestResourceLinks, isMember, writtenName } from '../resources.js';
import {
  withCompatibleVersion,
  witEntryName,
  witExportName,
  witGuestResourceLinks,
  witModuleName,
} from '../wit-names.js';
import { changed, type Change } from './change.js';

interface Placed {
  readonly path: string;
  readonly linkPath: readonly string[];
  /** The other names that a guest may link under. */
  readonly witPath: readonly string[];
}

export interface PlacedEntry extends Placed {
  readonly entry: Entry;
  readonly direction: Direction;
  readonly optional: boolean;
}

export interface PlacedResource extends Placed {
  readonly resource: Resource;
}

export function entriesOf(contract: Contract): PlacedEntry[] {
  return [
    ...contract.imports.flatMap((module) =>
      module.entries.map((entry): PlacedEntry => {
        const path = pathOfEntry('imports', module, entry);
        const linkPath = [module.link, entry.link];
        const witPath = [witModuleName(contract, module), witEntryName(entry)];
        return { entry, direction: 'import', optional: false, path, linkPath, witPath };
      }),
    ),
    ...contract.exports.map((entry): PlacedEntry => {
      const path = pathOfEntry('exports', entry.group, entry);
      const witPath = [witExportName(contract, entry)];
      return { entry, direction: 'export', optional: entry.optional, path, linkPath: [entry.link], witPath };
    }),
  ];
}

export function resourcesOf(contract: Contract): PlacedResource[] {
  return contract.resources.map((resource) => {
    const place = { resource, path: pathOfResource(resource) };
    if (resource.implementer === 'guest') {
      const witPath = [witGuestResourceLinks(contract, resource).destructor];
      return { ...place, linkPath: [guestResourceLinks(resource).destructor], witPath };
    }
    const { module, link } = resource;
    return { ...place, linkPath: [module.link, link], witPath: [witModuleName(contract, module), link] };
  });
}

function pathIn(section: string, holder: Named | undefined, name: string): string {
  return [section, ...(holder ? [holder.name] : []), name].join('.');
}

function pathOfEntry(section: string, holder: Named | undefined, entry: Entry): string {
  if (isMember(entry)) return `${pathOfResource(entry.member.resource)}.${entry.name}`;
  return pathIn(section, holder, entry.name);
}

function pathOfResource(resource: Resource): string {
  const name = writtenName(resource);
  return resource.implementer === 'host'
    ? pathIn('imports', resource.module, name)
    : pathIn('exports', resource.group, name);
}

export const guestKey = ({ linkPath }: Placed): string => JSON.stringify(linkPath.map(withCompatibleVersion));
export const hostKey = ({ path }: Placed): string => path.split('.').map(camelCase).join('.');

export function placeChanges(before: Placed, after: Placed): Change[] {
  const { path } = after;
  const changes: Change[] = [];
  if (before.path !== path) {
    changes.push(
      changed(path, `renamed from ${shown(before.path)}`, { breaksHost: hostKey(before) !== hostKey(after) }),
    );
  }
  if (guestKey(before) !== guestKey(after)) {
    const [was, is] = [before, after].map(({ linkPath }) => shown(linkPath.join('.')));
    changes.push(
      changed(path, `its name in the .wasm file changed from ${was} to ${is}`, {
        breaksGuests: !stillLinks(before, after),
      }),
    );
  }
  return changes;
}

function stillLinks(before: Placed, { linkPath, witPath }: Placed): boolean {
  return before.linkPath.every((link, index) =>
    [linkPath[index], witPath[index]].some(
      (name) => name !== undefined && withCompatibleVersion(name) === withCompatibleVersion(link),
    ),
  );
}
