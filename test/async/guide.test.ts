import { join } from 'node:path';
import { it } from 'vitest';
import { codeBlocksOf, follow } from '../package/guide.js';
import { ROOT, scratch } from '../support/project.js';

it('the programs of docs/async.md print what it says', () => {
  const blocks = codeBlocksOf('docs/async.md')
    .filter(({ language }) => language !== 'http')
    .map(({ language, code }) => ({
      language,
      code: code.replace(/^npx (\S+)/gm, (_, name) => `node '${join(ROOT, 'dist/cli', name)}.js'`),
    }));
  follow(blocks, scratch());
});
