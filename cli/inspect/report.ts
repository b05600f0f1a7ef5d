import { fingerprintsIn } from '../../runtimes/abi/names.js';
import type { CoreModule } from '../../runtimes/core/module.js';
import { wasiVersionOf, type WasiVersion } from '../../runtimes/wasi/version.js';
import type { ExternType, MemoryDescription, ModuleExport, ModuleImport } from '../../runtimes/wasm/types.js';
import { ROOT_LINK } from '../../spec/resources.js';
import { resourcesIn, type FoundMember, type FoundResource } from './resources.js';

/** What `gims inspect --json` prints. */
export interface Report {
  /** In bytes. */
  readonly size: number;
  readonly wasi: { readonly version: WasiVersion; readonly kind: 'command' | 'reactor' } | null;
  readonly imports: readonly ModuleImport[];
  readonly exports: readonly { readonly name: string; readonly type: ExternType }[];
  readonly resources: readonly ResourceReport[];
  readonly memories: readonly MemoryDescription[];
  readonly customSections: readonly { readonly name: string; readonly size: number }[];
  readonly fingerprints: readonly string[];
}

export interface ResourceReport extends Pick<FoundResource, 'name' | 'implementer'> {
  /** The host's import module, or the guest's interface if it has one. */
  readonly in: string | null;
  readonly members: readonly Pick<FoundMember, 'role' | 'name'>[];
}

const isStart = ({ name, type }: ModuleExport): boolean => name === '_start' && type.kind === 'function';

export function reportOn({ bytes, info }: CoreModule): Report {
  const version = wasiVersionOf(info);
  return {
    size: bytes.length,
    wasi: version ? { version, kind: info.exports.some(isStart) ? 'command' : 'reactor' } : null,
    imports: info.imports.map(({ module, name, type }) => ({ module, name, type })),
    exports: info.exports
      .filter(({ name }) => fingerprintsIn(name).length === 0)
      .map(({ name, type }) => ({ name, type })),
    resources: resourcesIn(info).map(({ name, implementer, holder, members }) => ({
      name,
      implementer,
      in: implementer === 'guest' && holder === ROOT_LINK ? null : holder,
      members: members.map(({ role, name }) => ({ role, name })),
    })),
    memories: info.memories,
    customSections: info.sections.flatMap(({ name, start, end }) =>
      name === undefined ? [] : { name, size: end - start },
    ),
    fingerprints: info.exports.flatMap(({ name }) => fingerprintsIn(name)),
  };
}
