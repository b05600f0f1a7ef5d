import { FD_FLAG, RIGHT, toRights } from '../constants.js';
import type { Descriptor } from '../descriptor.js';
import { fail } from '../errno.js';
import { HostDirectory } from '../host/directory.js';
import { HostEntry } from '../host/entry.js';
import { HostFile } from '../host/file.js';
import { totalLength, type Span } from '../memory.js';
import { canRead } from '../streams.js';
import { afterInput } from '../waiting.js';
import { call, type Call, type Guest } from './call.js';
import { directoryAt } from './paths.js';
import { toNewTimes, writeStatus } from './status.js';

const WHENCE = ['start', 'current', 'end'] as const;
const UNSTABLE_WHENCE = ['current', 'end', 'start'] as const;
const LAST_ADVICE = 5;
const DIRENT_BYTES = 24;

/** The guest's I/O vectors, and where it wants to be told how many bytes moved. */
type Pointers = [vectors: number, count: number, out: number];

function fileAt({ descriptors }: Guest, fd: number, rights: number): HostFile {
  const descriptor = descriptors.get(fd);
  if (descriptor instanceof HostFile) return descriptor.require(rights);
  return fail(descriptor instanceof HostDirectory ? 'badf' : 'spipe');
}

function entryAt({ descriptors }: Guest, fd: number, rights: number): HostEntry {
  const descriptor = descriptors.get(fd);
  return descriptor instanceof HostEntry ? descriptor.require(rights) : fail('inval');
}

function mountName({ descriptors }: Guest, fd: number): Uint8Array {
  const descriptor = descriptors.get(fd);
  return (descriptor instanceof HostDirectory ? descriptor.mountName : undefined) ?? fail('badf');
}

/** Moves bytes straight between a file and the guest's memory. */
function transfer(
  { memory }: Guest,
  [vectors, count, out]: Pointers,
  move: (bytes: Uint8Array, spans: readonly Span[]) => number,
): void {
  const spans = memory.spans(vectors, count);
  memory.check(out, 4);
  memory.setU32(out, move(memory.all, spans));
}

// A stream may run the host's callback, which can keep what it is given and can make memory grow. So these copy.

function readStream({ host, memory }: Guest, [vectors, count, out]: Pointers, stream: Descriptor): unknown {
  const spans = memory.spans(vectors, count);
  const length = totalLength(spans);
  memory.check(out, 4);
  const hasInput = (): boolean => length === 0 || canRead(stream);
  return afterInput(host, hasInput, () => {
    const bytes = stream.read?.(length) ?? fail('badf');
    memory.scatter(spans, bytes);
    memory.setU32(out, bytes.length);
  });
}

function writeStream({ memory }: Guest, [vectors, count, out]: Pointers, stream: Descriptor): void {
  const bytes = memory.gather(memory.spans(vectors, count));
  memory.check(out, 4);
  memory.setU32(out, stream.write?.(bytes) ?? fail('badf'));
}

/** A guest is never given a socket. */
function socketCall(params: 'ii' | 'iii' | 'iiiii' | 'iiiiii'): Call {
  return call(params, ({ descriptors }, ...[fd]) => {
    descriptors.get(fd);
    fail('notsock');
  });
}

export const descriptorCalls = {
  fd_read: call('iiii', (guest, fd, ...pointers) => {
    const source = guest.descriptors.get(fd).require(RIGHT.read);
    if (!(source instanceof HostFile)) return readStream(guest, pointers, source);
    return transfer(guest, pointers, (bytes, spans) => source.readInto(bytes, spans));
  }),
  fd_write: call('iiii', (guest, fd, ...pointers) => {
    const sink = guest.descriptors.get(fd).require(RIGHT.write);
    if (sink instanceof HostFile) transfer(guest, pointers, (bytes, spans) => sink.writeFrom(bytes, spans));
    else writeStream(guest, pointers, sink);
  }),
  fd_pread: call('iiiIi', (guest, fd, vectors, count, offset, out) => {
    const file = fileAt(guest, fd, RIGHT.read | RIGHT.seek);
    transfer(guest, [vectors, count, out], (bytes, spans) => file.readAt(offset, bytes, spans));
  }),
  fd_pwrite: call('iiiIi', (guest, fd, vectors, count, offset, out) => {
    const file = fileAt(guest, fd, RIGHT.write | RIGHT.seek);
    transfer(guest, [vectors, count, out], (bytes, spans) => file.writeAt(offset, bytes, spans));
  }),

  fd_seek: call('iIii', (guest, fd, offset, whence, out) => {
    const origin = (guest.unstable ? UNSTABLE_WHENCE : WHENCE)[whence];
    const file = fileAt(guest, fd, origin === 'current' && offset === 0n ? RIGHT.tell : RIGHT.seek);
    guest.memory.check(out, 8);
    guest.memory.setU64(out, file.seek(BigInt.asIntN(64, offset), origin ?? fail('inval')));
  }),
  fd_tell: call('ii', (guest, fd, out) =>
    guest.memory.setU64(out, fileAt(guest, fd, RIGHT.tell).seek(0n, 'current')),
  ),

  fd_advise: call('iIIi', (guest, fd, _offset, _length, advice) => {
    fileAt(guest, fd, RIGHT.advise);
    if (advice > LAST_ADVICE) fail('inval');
  }),
  fd_allocate: call('iII', (guest, fd, offset, length) => {
    const file = fileAt(guest, fd, RIGHT.allocate);
    if (offset + length > file.status().size) file.resize(offset + length);
  }),
  fd_datasync: call('i', (guest, fd) => entryAt(guest, fd, RIGHT.dataSync).sync('fdatasyncSync')),
  fd_sync: call('i', (guest, fd) => entryAt(guest, fd, RIGHT.sync).sync('fsyncSync')),

  fd_close: call('i', ({ descriptors }, fd) => descriptors.close(fd)),
  fd_renumber: call('ii', ({ descriptors }, from, to) => descriptors.renumber(from, to)),

  fd_fdstat_get: call('ii', ({ descriptors, memory }, fd, out) => {
    const { filetype, flags, rights, inheritedRights } = descriptors.get(fd);
    const view = memory.blank(out, 24);
    view.setUint8(0, filetype);
    view.setUint16(2, flags, true);
    view.setUint32(8, rights, true);
    view.setUint32(16, inheritedRights, true);
  }),
  fd_fdstat_set_flags: call('ii', ({ descriptors }, fd, flags) =>
    descriptors
      .get(fd)
      .require(RIGHT.setFlags)
      .setFlags(flags <= FD_FLAG.all ? flags : fail('inval')),
  ),
  fd_fdstat_set_rights: call('iII', ({ descriptors }, fd, base, inherited) => {
    const descriptor = descriptors.get(fd);
    if (base & ~BigInt(descriptor.rights) || inherited & ~BigInt(descriptor.inheritedRights))
      fail('notcapable');
    descriptor.rights = toRights(base);
    descriptor.inheritedRights = toRights(inherited);
  }),

  fd_filestat_get: call('ii', (guest, fd, out) =>
    writeStatus(guest, out, guest.descriptors.get(fd).require(RIGHT.stat).status()),
  ),
  fd_filestat_set_size: call('iI', (guest, fd, size) => fileAt(guest, fd, RIGHT.setSize).resize(size)),
  fd_filestat_set_times: call('iIIi', (guest, fd, ...times) =>
    entryAt(guest, fd, RIGHT.setTimes).setTimes(toNewTimes(...times)),
  ),

  fd_prestat_get: call('ii', (guest, fd, out) => {
    const { length } = mountName(guest, fd);
    guest.memory.blank(out, 8).setUint32(4, length, true);
  }),
  fd_prestat_dir_name: call('iii', (guest, fd, pointer, capacity) => {
    const name = mountName(guest, fd);
    if (name.length > capacity) fail('nametoolong');
    guest.memory.bytes(pointer, name.length).set(name);
  }),

  fd_readdir: call('iiiIi', (guest, fd, pointer, capacity, cookie, out) => {
    const directory = directoryAt(guest, fd, RIGHT.readDirectory);
    const buffer = guest.memory.bytes(pointer, capacity);
    let used = 0;
    for (const { next, inode, filetype, name } of directory.list(Number(cookie))) {
      guest.host.remainingMs();
      const entry = new Uint8Array(DIRENT_BYTES + name.length);
      const view = new DataView(entry.buffer);
      view.setUint32(0, next, true);
      view.setBigUint64(8, inode, true);
      view.setUint32(16, name.length, true);
      view.setUint8(20, filetype);
      entry.set(name, DIRENT_BYTES);
      // A full buffer, its last entry perhaps cut short, tells the guest that there is more.
      const part = entry.subarray(0, capacity - used);
      buffer.set(part, used);
      used += part.length;
      if (used === capacity) break;
    }
    guest.memory.setU32(out, used);
  }),

  sock_accept: socketCall('iii'),
  sock_recv: socketCall('iiiiii'),
  sock_send: socketCall('iiiii'),
  sock_shutdown: socketCall('ii'),
};
