import type { BigIntStats } from 'node:fs';
import { Descriptor, type FileStatus } from '../descriptor.js';
import { fail } from '../errno.js';
import type { Handle } from './handle.js';
import { system } from './system.js';
import type { FileTimes, NewTimes } from './times.js';

/** What everything opened through one mapped directory shares. */
export interface Volume {
  readonly readOnly: boolean;
  readonly times: FileTimes;
  /** Identifies the mapped directory itself, wherever it is moved. */
  readonly top: BigIntStats;
  readonly open: Set<HostEntry>;
}

/** A file or directory of the host that a guest has open. */
export abstract class HostEntry extends Descriptor {
  protected handle: Handle;
  protected readonly volume: Volume;

  constructor(handle: Handle, volume: Volume) {
    super();
    this.handle = handle;
    this.volume = volume;
    volume.open.add(this);
  }

  /** Keeps everything open in this volume usable after the host path `from` has become `to`. */
  protected noteRename(from: string, to: string): void {
    for (const entry of this.volume.open) entry.handle.noteRename(from, to);
  }

  get isReadOnly(): boolean {
    return this.volume.readOnly;
  }

  /** Taking rights away would not do: C libraries then open without them, and only a later write fails. */
  protected requireWritable(): void {
    if (this.isReadOnly) fail('rofs');
  }

  override status(): FileStatus {
    return this.volume.times.statusFrom(this.handle.stats());
  }

  setTimes(times: NewTimes): void {
    this.requireWritable();
    this.volume.times.set(
      times,
      () => this.handle.stats(),
      (...seconds) => system((fs) => fs.futimesSync(this.handle.fd, ...seconds)),
    );
  }

  sync(method: 'fsyncSync' | 'fdatasyncSync'): void {
    system((fs) => fs[method](this.handle.fd));
  }

  override close(): void {
    this.volume.open.delete(this);
    this.handle.close();
  }
}
