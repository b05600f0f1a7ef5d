import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Wasi } from 'gims/wasi';
import { expect, it } from 'vitest';
import { buildC, type Libc } from '../conformance/guests/c.js';
import { mustRun, thrownBy } from '../support/project.js';
import { describeWith, tool } from '../support/toolchains.js';
import { blocksOfGuide, IMPORTED_MEMORY, projectFor, SIZED_MEMORY, WIT_WITH_INTERFACES } from './projects.js';

const [CONTRACT = ''] = blocksOfGuide('c', 'yaml');
const [PLUGIN = '', NATIVE_TEST = ''] = blocksOfGuide('c', 'c');

const MIB = 2 ** 20;

const HEAP = `
name: heap
exports:
  churn: { params: { seed: u32, steps: u32 }, result: u32 }
  refuses: { params: { count: u32, size: u32 }, result: bool }
  shift: { params: { text: string, to: u32, from: u32, size: u32 }, result: string }
  descend: { params: { depth: u32 }, result: u32 }
`;

const PRINTER = `
name: printer
exports:
  lines: {}
  unfinished: { result: string }
  crash: {}
  to_file: { optional: true }
`;

const PRINTING = String.raw`
#include "bindings.h"
#include <stdio.h>

void printer_lines(void) {
  for (int line = 1; line <= 3; line++) printf("line %d\n", line);
}

printer_string_t printer_unfinished(void) {
  printf("no newline");
  return printer_string_copy("done");
}

void printer_crash(void) {
  puts("last words");
  __builtin_trap();
}

EXPORT_PRINTER_TO_FILE

void printer_to_file(void) {
  fputs("left open", fdopen(2, "w"));
}
`;

async function guideProject() {
  const guest = await projectFor('c', CONTRACT);
  guest.write('plugin.c', PLUGIN);
  return guest;
}

describeWith(['clang', 'make', 'wasi-libc', 'cc'], 'a C project', () => {
  it.each(['wasi', 'none'] as const)('runs as the guide says, with LIBC=%s', async (libc) => {
    const { project, bindings } = await guideProject();
    const messages: string[] = [];
    const env = { log: (text: string) => messages.push(text) };
    const { exports, memory } = await bindings.load(buildC(project, libc), { env });
    expect(exports.split('to  be').val).toEqual([
      { text: 'to', start: 0 },
      { text: 'be', start: 4 },
    ]);
    expect([exports.split(''), messages, exports.version()]).toEqual([
      { tag: 'err', val: 'empty' },
      ['no text'],
      1,
    ]);

    // This list has room but no items, and must be freed all the same.
    const blank = ' '.repeat(200);
    exports.split(blank);
    const size = memory.buffer.byteLength;
    for (let calls = 0; calls < 1000; calls++) exports.split(blank);
    expect(memory.buffer.byteLength).toBe(size);
  });

  it.each(['-O2 -flto', '-O0'])('has written all that it printed when a call ends, at %s', async (flags) => {
    const { project, write, bindings } = await projectFor('c', PRINTER);
    write('plugin.c', PRINTING);
    const chunks: string[] = [];
    const collect = (chunk: Uint8Array) => void chunks.push(Buffer.from(chunk).toString());
    const printed = () => chunks.splice(0).join('');
    const wasi = new Wasi({ stdout: collect, stderr: collect });
    const { exports } = await bindings.load(buildC(project, 'wasi', flags), {}, { wasi });

    exports.lines();
    expect(printed()).toBe('line 1\nline 2\nline 3\n');
    expect([exports.unfinished(), printed()]).toEqual(['done', 'no newline']);
    exports.toFile();
    expect(printed()).toBe('left open');
    expect([thrownBy(exports.crash).code, printed()]).toEqual(['trap', 'last words\n']);
  });

  it('imports no WASI unless it writes to a stream', async () => {
    const { project, write } = await projectFor(
      'c',
      'name: a\nexports: { echo: { params: { n: i32 }, result: i32 } }',
    );
    write('plugin.c', '#include "bindings.h"\nint32_t a_echo(int32_t n) { free(malloc(8)); return n; }');
    for (const flags of ['-O2 -flto', '-O0']) {
      const module = new WebAssembly.Module(readFileSync(buildC(project, 'wasi', flags)));
      expect(WebAssembly.Module.imports(module)).toEqual([]);
    }
  });

  it('is tested natively with its imports replaced', async () => {
    const { project, write } = await guideProject();
    mkdirSync(join(project, 'test'));
    write('test/main.c', NATIVE_TEST);
    const flags = ['-std=c11', '-Wall', '-Wextra', '-Wpedantic', '-Werror', '-o', 'test/main'];
    mustRun(tool('cc'), [...flags, 'test/main.c', 'plugin.c', 'bindings.c'], { cwd: project });
    expect(mustRun(join(project, 'test/main'), []).stderr).toBe('');
  });

  it("keeps the author's file when the contract gains a function, and the build names it", async () => {
    const { project, regenerate, read } = await guideProject();
    await regenerate(`${CONTRACT}  join: { params: { words: list<Word> } }\n`);
    expect(read('plugin.c')).toBe(PLUGIN);
    expect(() => buildC(project, 'wasi')).toThrow('undefined symbol: words_join');
  });

  it('is refused by a host whose contract has another shape', async () => {
    const { project, regenerate, bindings } = await guideProject();
    await regenerate(CONTRACT.replace('text: string, start: u32', 'start: u32, text: string'));
    await expect(bindings.compile(buildC(project, 'wasi'))).rejects.toMatchObject({
      code: 'link',
      message: expect.stringContaining('split'),
    });
  });

  it('implements the exported interfaces of a WIT world', async () => {
    const { project, bindings } = await projectFor('c', WIT_WITH_INTERFACES, 'pair.wit');
    const { exports } = await bindings.load(buildC(project, 'wasi'), {});
    expect([exports.left.name(), exports.right.name(1), exports.leftName()]).toEqual(['', [], 0]);
  });

  it('has the memory that the contract declares', async () => {
    const sized = await projectFor('c', SIZED_MEMORY);
    const { memory } = await sized.bindings.load(buildC(sized.project, 'wasi'), {});
    expect(memory.grow(2)).toBe(3);
    expect(() => memory.grow(1)).toThrow(RangeError);

    const lodger = await projectFor('c', IMPORTED_MEMORY);
    const env = { memory: new WebAssembly.Memory({ initial: 4, maximum: 8 }) };
    (await lodger.bindings.load(buildC(lodger.project, 'none'), { env })).exports.greet('x'.repeat(99));
    expect(Buffer.from(env.memory.buffer).includes('x'.repeat(50))).toBe(true);
  });

  it('needs the memory that the guide says for values of many sizes', async () => {
    const start = async (libc: Libc, maxMemoryBytes: number) => {
      const { project, bindings } = await projectFor(
        'c',
        'name: a\nexports: { take: { params: { data: bytes } } }',
      );
      const compiled = await bindings.compile(buildC(project, libc), { maxMemoryBytes });
      return async () => (await bindings.load(compiled, {})).exports.take;
    };
    const everySize = (take: (data: Uint8Array) => void) => {
      for (let size = 1; size <= MIB; size = Math.ceil(size * 1.05)) take(new Uint8Array(size));
      take(new Uint8Array(MIB));
    };
    const tight = await start('none', 2 * MIB);
    const [repeated, varied] = [await tight(), await tight()];
    for (let calls = 0; calls < 10; calls++) repeated(new Uint8Array(MIB));
    expect(thrownBy(() => everySize(varied)).code).toBe('trap');
    everySize(await (await start('none', 8 * MIB))());
    everySize(await (await start('wasi', 2 * MIB))());
  });

  it.each(['-O2 -flto', '-O2 -mno-bulk-memory'])('has a sound freestanding library at %s', async (flags) => {
    const { project, write, bindings } = await projectFor('c', HEAP);
    write('plugin.c', readFileSync(new URL('allocator.c', import.meta.url), 'utf8'));
    const { exports, memory } = await bindings.load(buildC(project, 'none', flags), {});
    expect([exports.shift('abcdef', 1, 0, 4), exports.shift('abcdef', 0, 1, 4)]).toEqual([
      'aabcdf',
      'bcdeef',
    ]);

    const hostsPage = memory.grow(1) * 65536;
    expect(exports.churn(1, 5000)).toBe(0);
    expect(Buffer.from(memory.buffer, hostsPage, 65536).equals(Buffer.alloc(65536))).toBe(true);
    const size = memory.buffer.byteLength;
    expect([exports.churn(1, 5000), memory.buffer.byteLength]).toEqual([0, size]);

    expect([exports.refuses(65536, 65536), exports.refuses(1, 2 ** 32 - 1)]).toEqual([true, true]);
    expect(exports.descend(100)).toBe(100);
    expect(thrownBy(() => exports.descend(200)).code).toBe('trap');
  });
});
