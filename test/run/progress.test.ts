import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { eventually } from '../reload/support.js';
import { gims, scratch } from '../support/project.js';
import { inTerminal } from '../support/terminal.js';
import { describeWith } from '../support/toolchains.js';

/** A guest that keeps the main thread until a file called `go` appears. */
const FILES = {
  'a-guest-that-waits.wat': `(module
    (import "env" "wait" (func $wait))
    (func (export "answer") (result i32) (call $wait) (i32.const 42)))`,
  'imports.mjs': `import { existsSync } from 'node:fs';
    const pause = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
    const wait = () => { console.log('waiting'); while (!existsSync('go')) pause(); };
    export default { env: { wait } };`,
  'spin.wat': '(module (func (export "spin") (loop (br 0))))',
  'prompt.wat': `(module
    (import "wasi_snapshot_preview1" "fd_write" (func $write (param i32 i32 i32 i32) (result i32)))
    (memory (export "memory") 1)
    (data (i32.const 0) "\\08\\00\\00\\00\\06\\00\\00\\00name? ")
    (func (export "_start")
      (drop (call $write (i32.const 1) (i32.const 0) (i32.const 1) (i32.const 16)))
      (loop (br 0))))`,
};

it('shows no progress where there is no terminal', () => {
  const { stderr } = gims('run spin.wat --invoke spin --timeout 2500'.split(' '), { cwd: scratch(FILES) });
  expect(stderr).toMatch(/^error: [^\r\n]*\n$/);
});

describeWith(['tmux'], 'the progress line', () => {
  const open = (command: string, columns?: number) => {
    const cwd = scratch(FILES);
    const { screen } = inTerminal(`"$NODE" "$GIMS" ${command}; echo done; read end`, { cwd, columns });
    return { cwd, shown: () => screen().trimEnd() };
  };

  it.each([100, 20])(
    'stays on one row of %i columns while the main thread is busy, and leaves no trace',
    async (columns) => {
      const { cwd, shown } = open(
        'run a-guest-that-waits.wat --imports imports.mjs --invoke answer',
        columns,
      );
      await eventually(shown).toMatch(/^waiting\n[-|/\\] \d+ s running a-.*$/);
      writeFileSync(join(cwd, 'go'), '');
      await eventually(shown).toBe('waiting\n42\ndone');
    },
  );

  it("leaves a WASI program's unfinished line alone", async () => {
    await eventually(open('run prompt.wat --timeout 2500').shown).toMatch(/^name\? error: [^]*\ndone$/);
  });
});
