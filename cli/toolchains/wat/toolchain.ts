import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { glueFields } from '../../../generator/guest/wat/glue.js';
import { compileModuleSync } from '../../../runtimes/core/module.js';
import { quoted } from '../../../runtimes/core/text.js';
import { wat2wasm } from '../../../runtimes/store/wat.js';
import { InputError } from '../../support/command.js';
import { readModuleFile } from '../../support/module-file.js';
import { blank } from '../comment.js';
import type { Toolchain } from '../toolchain.js';

const exportsOf = (bytes: Uint8Array<ArrayBuffer>): string[] =>
  compileModuleSync(bytes).info.exports.map(({ name }) => name);

/** The text with spaces in place of its comments, so that what is left is code at the same places. */
function withoutComments(text: string): string {
  const tokens = { code: /\(;|;;.*|"/g, string: /\\.|["\n]/g, blockComment: /\(;|;\)/g };
  let code = '';
  let depth = 0;
  let isInString = false;
  for (;;) {
    const pattern: RegExp = depth > 0 ? tokens.blockComment : isInString ? tokens.string : tokens.code;
    pattern.lastIndex = code.length;
    const match = pattern.exec(text);
    if (!match) return code + text.slice(code.length);
    const [token] = match;
    const before = text.slice(code.length, match.index);
    if (depth > 0) code += blank(before + token);
    else code += before + (isInString || token === '"' ? token : blank(token));
    if (token === '(;') depth++;
    else if (token === ';)') depth--;
    else if (token === '"' || token === '\n') isInString = !isInString;
  }
}

export const toolchain: Toolchain = {
  async buildProject(folder) {
    const [guest, skeleton] = [join(folder, 'guest.wat'), join(folder, 'skeleton.wat')];
    const bytes = await readModuleFile(guest);
    // An assembler cannot know that the contract has gained a function, but the skeleton shows it.
    const present = new Set(exportsOf(bytes));
    const wanted = existsSync(skeleton) ? exportsOf(await readModuleFile(skeleton)) : [];
    const missing = wanted.filter((name) => !present.has(name) && !/^(cabi_post_|gims_shapes_)/.test(name));
    if (missing.length > 0) {
      throw new InputError(
        `${guest} does not export ${missing.map(quoted).join(', ')}; copy what is new from ${skeleton}`,
      );
    }
    return { bytes };
  },

  buildFile({ path, text, contract }) {
    const code = withoutComments(text);
    const glue = contract ? glueFields(contract, !/\(\s*memory[\s)]/.test(code)) : '';
    // At the end, so that the file's own lines keep their numbers.
    const end = /^\s*\(\s*module\b/.test(code) ? code.lastIndexOf(')') : text.length;
    return wat2wasm(`${text.slice(0, end)}\n${glue}${text.slice(end)}`, { file: path });
  },
};
