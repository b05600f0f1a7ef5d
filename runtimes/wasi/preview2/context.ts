import { DEFAULT_MAX_VALUE_BYTES } from '../../core/bounds.js';
import { type Limits } from '../../core/limits.js';
import type { WasiHost } from '../../core/wasi-provider.js';
import { MAX_TRANSFER_BYTES, type Descriptor, type DescriptorTable } from '../descriptor.js';
import type { HostDirectory } from '../host/directory.js';
import type { SystemSettings } from '../options.js';

/** What an instance has of the system. Preview 1 reaches the same streams and directories by their numbers. */
export interface System {
  readonly settings: SystemSettings;
  readonly host: WasiHost;
  readonly descriptors: DescriptorTable;
  /** Standard input, output and error. */
  readonly streams: readonly Descriptor[];
  readonly mounts: readonly HostDirectory[];
}

/** What the objects of one instance share. */
export interface Context extends System {
  readonly maxValueBytes: number;
  /** How much to read for a guest that asks for `length` bytes. */
  readLength(length: bigint): number;
}

export function contextOf(system: System, { maxValueBytes = DEFAULT_MAX_VALUE_BYTES }: Limits): Context {
  // At least one byte, since a read of none would look like the end.
  const longest = Math.max(1, Math.min(MAX_TRANSFER_BYTES, maxValueBytes));
  return { ...system, maxValueBytes, readLength: (length) => Math.min(Number(length), longest) };
}
