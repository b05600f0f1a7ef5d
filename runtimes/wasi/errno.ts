/** In the order of their numbers, and spelled as POSIX does without the leading E. */
// prettier-ignore
const NAMES = [
  'success', '2big', 'acces', 'addrinuse', 'addrnotavail', 'afnosupport', 'again', 'already', 'badf', 'badmsg',
  'busy', 'canceled', 'child', 'connaborted', 'connrefused', 'connreset', 'deadlk', 'destaddrreq', 'dom', 'dquot',
  'exist', 'fault', 'fbig', 'hostunreach', 'idrm', 'ilseq', 'inprogress', 'intr', 'inval', 'io',
  'isconn', 'isdir', 'loop', 'mfile', 'mlink', 'msgsize', 'multihop', 'nametoolong', 'netdown', 'netreset',
  'netunreach', 'nfile', 'nobufs', 'nodev', 'noent', 'noexec', 'nolck', 'nolink', 'nomem', 'nomsg',
  'noprotoopt', 'nospc', 'nosys', 'notconn', 'notdir', 'notempty', 'notrecoverable', 'notsock', 'notsup', 'notty',
  'nxio', 'overflow', 'ownerdead', 'perm', 'pipe', 'proto', 'protonosupport', 'prototype', 'range', 'rofs',
  'spipe', 'srch', 'stale', 'timedout', 'txtbsy', 'xdev', 'notcapable',
] as const;

export type ErrnoName = (typeof NAMES)[number];

/** Ends a WASI call with an error number. It never reaches the embedder. */
export class Errno extends Error {
  readonly number: number;

  constructor(name: ErrnoName) {
    super(name);
    this.number = NAMES.indexOf(name);
  }
}

// Guests fail calls routinely, and capturing a stack costs more than the call.
const made: Partial<Record<ErrnoName, Errno>> = {};

export function fail(name: ErrnoName): never {
  throw (made[name] ??= new Errno(name));
}

/** The name for a Node error code such as `ENOENT`. */
export function errnoNamed(code: string | undefined): ErrnoName {
  const wanted = code?.slice(1).toLowerCase();
  return NAMES.find((name) => name === wanted) ?? 'io';
}

/** Runs `action` and gives the error number that it ended with, or 0. Any other error passes. */
export function errnoOf(action: () => void): number {
  try {
    action();
    return 0;
  } catch (error) {
    return numberOf(error);
  }
}

/** Throws again what is not an `Errno`. */
export function numberOf(error: unknown): number {
  if (error instanceof Errno) return error.number;
  throw error;
}
