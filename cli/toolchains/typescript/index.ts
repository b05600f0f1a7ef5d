import { SLASH_COMMENTS } from '../comment.js';
import type { Language } from '../toolchain.js';

export const typescript: Language = {
  extensions: ['.mts', '.mjs', '.js'],
  comments: SLASH_COMMENTS,
  marker: 'gims/links.json',
  starter: 'src/index.ts',
  load: () => import('./toolchain.js'),
};
