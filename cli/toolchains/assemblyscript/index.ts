import { SLASH_COMMENTS } from '../comment.js';
import type { Language } from '../toolchain.js';

export const assemblyscript: Language = {
  extensions: ['.ts'],
  comments: SLASH_COMMENTS,
  marker: 'asconfig.json',
  starter: 'assembly/index.ts',
  load: () => import('./toolchain.js'),
};
