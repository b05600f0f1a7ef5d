import type { Language } from '../toolchain.js';

export const wat: Language = {
  extensions: ['.wat'],
  comments: { line: /;;+/y, blockOpening: /\(;/y, blockClosing: ';)' },
  marker: 'guest.wat',
  starter: 'guest.wat',
  starterMarker: 'skeleton.wat',
  load: () => import('./toolchain.js'),
};
