import { SLASH_COMMENTS } from '../comment.js';
import type { Language } from '../toolchain.js';
import { LINKS, STARTER } from './paths.js';

export const typescript: Language = {
  extensions: ['.mts', '.mjs', '.js'],
  comments: SLASH_COMMENTS,
  marker: LINKS,
  starter: STARTER,
  load: () => import('./toolchain.js'),
};
