// Results as the glue takes them, and the errors of the shared descriptors under their names in WASI 0.2.
import { Errno, type ErrnoName } from '../errno.js';
import type { FileError } from './glue.js';

export type Ok<Value> = { tag: 'ok'; val: Value };
export type Err<Reason> = { tag: 'err'; val: Reason };
export type Outcome<Value, Reason> = Ok<Value> | Err<Reason>;
export type FileOutcome<Value = undefined> = Outcome<Value, FileError>;

export const ok = <Value>(val: Value): Ok<Value> => ({ tag: 'ok', val });
export const err = <const Reason>(val: Reason): Err<Reason> => ({ tag: 'err', val });
export const DONE = ok(undefined);

/** The object of a resource without methods. It has a class so that a worker can tell it from a record. */
export class Token {}

// prettier-ignore
const FILE_ERRORS: Partial<Record<ErrnoName, FileError>> = {
  acces: 'access', again: 'would-block', already: 'already', badf: 'bad-descriptor', busy: 'busy',
  deadlk: 'deadlock', dquot: 'quota', exist: 'exist', fbig: 'file-too-large', ilseq: 'illegal-byte-sequence',
  inprogress: 'in-progress', intr: 'interrupted', inval: 'invalid', isdir: 'is-directory', loop: 'loop',
  mlink: 'too-many-links', msgsize: 'message-size', nametoolong: 'name-too-long', nodev: 'no-device',
  noent: 'no-entry', nolck: 'no-lock', nomem: 'insufficient-memory', nospc: 'insufficient-space',
  notdir: 'not-directory', notempty: 'not-empty', notrecoverable: 'not-recoverable', notsup: 'unsupported',
  notty: 'no-tty', nxio: 'no-such-device', overflow: 'overflow', perm: 'not-permitted', pipe: 'pipe',
  rofs: 'read-only', spipe: 'invalid-seek', txtbsy: 'text-file-busy', xdev: 'cross-device',
  // WASI 0.2 has no code for these, so each gets the nearest.
  mfile: 'insufficient-memory', nfile: 'insufficient-memory', nosys: 'unsupported', notcapable: 'not-permitted',
};

/** What `action` gives, or the error number that it ended with. Any other error passes. */
export function attempt<Value>(action: () => Value): FileOutcome<Value> {
  try {
    return ok(action());
  } catch (error) {
    if (error instanceof Errno) return err(FILE_ERRORS[error.message as ErrnoName] ?? 'io');
    throw error;
  }
}

/** The same for an action that gives nothing. */
export function perform(action: () => void): FileOutcome {
  return attempt(() => void action());
}
