import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { HEAP, moduleOf } from '../host/support.js';
import { codeBlocksOf } from '../package/guide.js';
import { eventually } from '../reload/support.js';
import { mustRun, ROOT, scratch } from '../support/project.js';
import { describeWith, tool } from '../support/toolchains.js';

let cwd: string;
beforeAll(() => {
  cwd = scratch();
  cpSync(join(ROOT, 'examples/server'), cwd, { recursive: true, filter: (path) => !path.endsWith('build') });
  mustRun(process.execPath, ['build.js'], { cwd });
});

async function serve(node: string, ...flags: string[]) {
  const folder = scratch();
  cpSync(join(cwd, 'build/plugins'), folder, { recursive: true });
  const server = spawn(node, ['server.js', folder, '--port', '0', ...flags], { cwd });
  onTestFinished(() => void server.kill());
  let output = '';
  for (const stream of [server.stdout, server.stderr]) stream.on('data', (chunk) => (output += chunk));
  await once(server.stdout, 'data');
  const origin = /http:\S+/.exec(output)![0];
  const ask = async (path: string, init = {}) => {
    const response = await fetch(origin + path, init);
    return `${response.status} ${await response.text()}`.trim();
  };
  return { ask, file: (name: string) => join(folder, `${name}.wasm`), output: () => output };
}

function suite(node: () => string) {
  it('answers healthy requests while one plug-in spins and another waits for ever', async () => {
    const { ask, output } = await serve(node(), '--timeout', '600000');
    const leaving = new AbortController();
    const ended = [];
    const stuck = ['/spin', '/wait/godot'].map((path) =>
      ask(path, { signal: leaving.signal }).then(
        (answer) => ended.push(answer),
        ({ name }) => ended.push(name),
      ),
    );
    await eventually(output).toMatch(/^(?=[^]*loaded spin)(?=[^]*loaded wait)/);

    const keys = Array.from({ length: 30 }, (_, index) => `/notes/${index}`);
    await Promise.all(keys.map((key) => ask(key, { method: 'PUT', body: `about ${key}` })));
    for (const key of keys) expect(await ask(key)).toBe(`200 about ${key}`);
    expect(ended).toEqual([]);

    leaving.abort();
    await Promise.all(stuck);
    expect([ended, await ask('/notes/none')]).toEqual([['AbortError', 'AbortError'], '404 no such note']);
  });

  it('swaps a module, keeps it when the next is bad, and lets a request on the old one finish', async () => {
    const { ask, file, output } = await serve(node(), '--timeout', '4000');
    const onOld = ask('/wait/godot');
    await eventually(output).toContain('loaded wait');
    copyFileSync(file('notes'), file('wait'));
    await eventually(output).toMatch(/loaded wait[^]*loaded wait/);
    writeFileSync(file('wait'), 'not a module');
    await eventually(output).toContain('cannot load wait');
    expect(await ask('/wait/godot')).toBe('404 no such note');
    expect(await onOld).toBe('504 handle: the guest ran for more than 4000 ms');
  });
}

describe('examples/server', () => {
  suite(() => process.execPath);

  it('keeps a module when the next fits the contract but traps at start-up', async () => {
    const { ask, file, output } = await serve(process.execPath);
    await ask('/notes/none');
    const trapping = await moduleOf(
      HEAP,
      '(func (export "handle") (param i32 i32 i32 i32 i32 i32 i32) (result i32) unreachable)',
      '(func (export "_initialize") unreachable)',
    );
    writeFileSync(file('notes'), trapping);
    await eventually(output).toContain('cannot load notes: start-up: the guest trapped');
    expect(await ask('/notes/none')).toBe('404 no such note');
  });

  it('answers as its README says', async () => {
    const { ask } = await serve(process.execPath);
    const exchanges = [
      ...codeBlocksOf('examples/server/README.md')[1]!.code.matchAll(
        /:8080(\S+)(?: -X (\w+) -d '(.*)')?\n(.*)/g,
      ),
    ];
    expect(exchanges).toHaveLength(4);
    for (const [, path, method, body, answer] of exchanges) {
      expect((await ask(path!, { method, body })).slice(4)).toBe(answer);
    }
    expect(await ask('/..%2fplugins%2fnotes')).toBe('404 no such plug-in');
  });
});

describeWith(['node 24'], 'examples/server on Node 24', () => suite(() => tool('node 24')));
