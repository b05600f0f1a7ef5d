import { SLASH_COMMENTS } from '../comment.js';
import type { Language } from '../toolchain.js';

export const c: Language = {
  extensions: ['.c', '.cpp'],
  comments: SLASH_COMMENTS,
  keepsAnyBytes: true,
  marker: 'Makefile',
  starter: 'plugin.c',
  load: () => import('./toolchain.js'),
};
