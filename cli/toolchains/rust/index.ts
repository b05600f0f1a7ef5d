import { SLASH_COMMENTS } from '../comment.js';
import type { Language } from '../toolchain.js';

export const rust: Language = {
  extension: '.rs',
  comments: SLASH_COMMENTS,
  marker: 'Cargo.toml',
  starter: 'src/lib.rs',
  load: () => import('./toolchain.js'),
};
