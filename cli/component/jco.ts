import { readFileSync } from 'node:fs';
import { InputError } from '../support/command.js';
import { importJco } from '../support/jco.js';

export const PREVIEW_1 = 'wasi_snapshot_preview1';

/** WIT text, or the path of a WIT file or folder and one of its worlds. */
export type World = { readonly witSource: string } | { readonly witPath: string; readonly world?: string };

/** Wraps a core module that has the standard names. With `wasi`, its preview 1 calls go to WASI 0.2. */
export async function wrapInComponent(module: Uint8Array, world: World, wasi: boolean): Promise<Uint8Array> {
  const jco = await importJco('making a component');
  try {
    const adapters: [string, Uint8Array][] = wasi
      ? [[PREVIEW_1, readFileSync(jco.preview1AdapterReactorPath())]]
      : [];
    return await jco.componentNew(await jco.componentEmbed({ binary: module, ...world }), adapters);
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new InputError(`jco cannot make a component of this guest: ${reason}`, { cause });
  }
}
