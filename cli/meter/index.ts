// `gims meter`.
import { printable } from '../../runtimes/core/text.js';
import { isMetered } from '../../runtimes/core/metered.js';
import { meter } from '../../runtimes/metered/index.js';
import { readSections } from '../../runtimes/wasm/sections.js';
import { InputError } from '../support/command.js';
import { moduleToReplace, writeAll } from '../support/files.js';
import { readModuleFile } from '../support/module-file.js';

export async function writeMetered(module: string, out: string): Promise<void> {
  const content = await meter(await readModuleFile(module));
  const old = moduleToReplace(out);
  if (old?.length && !wasMetered(old)) {
    throw new InputError(`${out} exists and is not metered; remove it, or choose another file with --out`);
  }
  writeAll([{ path: out, content }]);
  console.log(`Wrote ${printable(out)}; load it with the option \`metered: true\``);
}

/** An earlier output may go; anything else, the original included, is the user's. */
function wasMetered(bytes: Uint8Array): boolean {
  try {
    return isMetered({ sections: readSections(bytes) });
  } catch {
    return false;
  }
}
