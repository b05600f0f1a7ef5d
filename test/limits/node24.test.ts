// Node 20 cannot test GC types, several memories, 64-bit memories, try_table, or guests that suspend.
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { mustRun, ROOT, scratch } from '../support/project.js';
import { describeWith, tool } from '../support/toolchains.js';

const SUITES = [
  'runtimes/{core,wasm}/*.test.ts',
  'test/metered/*.test.ts',
  'test/components/loading/{linking,refusals}.test.ts',
  'test/limits/{gas,time,memory,browser,loading,stack,values}.test.ts',
  'test/async/{calls,ending,resources,wasi,pool,reload}.test.ts',
];

describeWith(['node 24'], 'on Node 24', () => {
  it('the tests of the reader, the rewriter, the limits and asynchronous bindings pass too', () => {
    // The usual set-up would clear the scratch folder under the run that started this one.
    const folder = scratch({
      'vitest.config.ts': `import base from ${JSON.stringify(join(ROOT, 'vitest.config.ts'))};
        export default { test: { ...base.test, include: ${JSON.stringify(SUITES)}, globalSetup: [] } };`,
    });
    const vitest = join(ROOT, 'node_modules/vitest/vitest.mjs');
    const flags = ['--root', ROOT, '--config', join(folder, 'vitest.config.ts'), '--maxWorkers=1'];
    const { stdout } = mustRun(tool('node 24'), [vitest, 'run', ...flags], {
      env: { ...process.env, NO_COLOR: '1' },
    });
    const counts = stdout.match(/^Node 24\..*/gm);
    expect(counts).not.toBeNull();
    console.log(counts?.join('\n'));
  }, 900_000);
});
