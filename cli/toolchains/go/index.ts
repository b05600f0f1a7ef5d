import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { foldersUpFrom, isFile } from '../../support/files.js';
import { SLASH_COMMENTS } from '../comment.js';
import type { Language } from '../toolchain.js';

export const go: Language = {
  extensions: ['.go'],
  comments: SLASH_COMMENTS,
  marker: 'go.mod',
  starter: 'main.go',
  isSubproject: (folder) =>
    readdirSync(folder).some((name) => name.endsWith('.go') && isFile(join(folder, name))) &&
    foldersUpFrom(folder).some((each) => isFile(join(each, 'go.mod'))),
  load: () => import('./toolchain.js'),
};
