// A file's type, status and times, between the shared descriptors and WASI 0.2.
import { FILETYPE } from '../constants.js';
import type { FileStatus } from '../descriptor.js';
import { fail } from '../errno.js';
import type { NewTimes } from '../host/times.js';
import { realTime } from '../time.js';
import type { Datetime, DescriptorStat, DescriptorType, MetadataHash, NewTimestamp } from './glue.js';

const SECOND = 1_000_000_000n;

const TYPES: Record<number, DescriptorType> = {
  [FILETYPE.blockDevice]: 'block-device',
  [FILETYPE.characterDevice]: 'character-device',
  [FILETYPE.directory]: 'directory',
  [FILETYPE.regularFile]: 'regular-file',
  [FILETYPE.socket]: 'socket',
  [FILETYPE.symbolicLink]: 'symbolic-link',
};

export function toType(filetype: number): DescriptorType {
  return TYPES[filetype] ?? 'unknown';
}

export function toDatetime(nanoseconds: bigint): Datetime {
  return { seconds: nanoseconds / SECOND, nanoseconds: Number(nanoseconds % SECOND) };
}

export function toStat({ filetype, links, size, accessed, modified, changed }: FileStatus): DescriptorStat {
  const since1970 = (time: bigint): Datetime | undefined => (time < 0n ? undefined : toDatetime(time));
  return {
    type: toType(filetype),
    linkCount: links,
    size,
    dataAccessTimestamp: since1970(accessed),
    dataModificationTimestamp: since1970(modified),
    statusChangeTimestamp: since1970(changed),
  };
}

/** C libraries take the lower half for the inode number. Node may give either number with a sign. */
export function toHash({ inode, device }: FileStatus): MetadataHash {
  return { lower: BigInt.asUintN(64, inode), upper: BigInt.asUintN(64, device) };
}

export function toNewTimes(accessed: NewTimestamp, modified: NewTimestamp): NewTimes {
  return { accessed: toNewTime(accessed), modified: toNewTime(modified) };
}

function toNewTime(time: NewTimestamp): bigint | undefined {
  switch (time.tag) {
    case 'no-change':
      return undefined;
    case 'now':
      return realTime();
    case 'timestamp': {
      const nanoseconds = time.val.seconds * SECOND + BigInt(time.val.nanoseconds);
      return nanoseconds < 2n ** 64n ? nanoseconds : fail('overflow');
    }
  }
}
