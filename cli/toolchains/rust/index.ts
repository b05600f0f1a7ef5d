import { SLASH_COMMENTS } from '../comment.js';
import type { Language } from '../toolchain.js';

export const rust: Language = {
  extensions: ['.rs'],
  comments: SLASH_COMMENTS,
  marker: 'Cargo.toml',
  starter: 'src/lib.rs',
  load: () => import('./toolchain.js'),
};
