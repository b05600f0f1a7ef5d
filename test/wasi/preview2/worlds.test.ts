// A world that names WASI's interfaces, which its host supplies or leaves to `wasi`.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { wat2wasm } from 'gims';
import { generate } from 'gims/generator';
import { OutputCapture, Wasi } from 'gims/wasi';
import { scratch, thrownBy } from '../../support/project.js';
import { ALLOCATOR } from './probe.js';
import { worldWith } from './standard.js';

const world = worldWith(`
  import wasi:random/random@V;
  import wasi:io/poll@V;
  use wasi:io/streams@V.{input-stream, output-stream};
  use wasi:filesystem/types@V.{descriptor};
  import sign: func(output: borrow<output-stream>);
  export roll: func() -> u64;
  export copy: func(input: input-stream);
  export wait-for: func(input: borrow<input-stream>) -> u32;
  export first-directory: func() -> descriptor;
  export close-preview1: func(fd: u32) -> u32;`);
const { folder } = await generate(world, {
  out: join(scratch(), 'dist'),
  guests: [],
  js: true,
  styles: ['java'],
});
const { loadSync, compile } = await import(pathToFileURL(join(folder, 'index.js')).href);

// As in a real guest, its C library imports more than the world has, and from another release.
const bytes = await wat2wasm(`(module
  (import "wasi:random/random@0.2.12" "get-random-u64" (func $random (result i64)))
  (import "wasi:cli/stdout@0.2.0" "get-stdout" (func $stdout (result i32)))
  (import "wasi:io/streams@0.2.0" "[method]output-stream.blocking-splice" (func $splice (param i32 i32 i64 i32)))
  (import "wasi:io/streams@0.2.0" "[method]input-stream.subscribe" (func $subscribe (param i32) (result i32)))
  (import "wasi:io/streams@0.2.12" "[resource-drop]input-stream" (func $drop (param i32)))
  (import "wasi:clocks/monotonic-clock@0.2.0" "subscribe-duration" (func $timer (param i64) (result i32)))
  (import "wasi:io/poll@0.2.0" "poll" (func $poll (param i32 i32 i32)))
  (import "wasi:filesystem/preopens@0.2.0" "get-directories" (func $directories (param i32)))
  (import "wasi_snapshot_preview1" "fd_close" (func $close (param i32) (result i32)))
  (import "$root" "sign" (func $sign (param i32)))
  (memory (export "memory") 2)
  ${ALLOCATOR}
  (func (export "roll") (result i64) (call $random))
  (func (export "copy") (param $input i32) (local $output i32)
    (local.set $output (call $stdout))
    (call $splice (local.get $output) (local.get $input) (i64.const 100) (i32.const 0))
    (call $sign (local.get $output))
    (call $drop (local.get $input)))
  (func (export "wait-for") (param $input i32) (result i32)
    (i32.store (i32.const 16) (call $timer (i64.const -1)))
    (i32.store (i32.const 20) (call $subscribe (local.get $input)))
    (call $poll (i32.const 16) (i32.const 2) (i32.const 0))
    (call $drop (local.get $input))
    (i32.load (i32.load (i32.const 0))))
  (func (export "first-directory") (result i32)
    (call $directories (i32.const 0))
    (i32.load (i32.load (i32.const 0))))
  (func (export "close-preview1") (param i32) (result i32) (call $close (local.get 0))))`);

const root = { sign: (output) => void output.write(Buffer.from(', signed')) };

/** One of the host's own, which gives `text` and is ready when `ready` says so. */
function inputStream(text: string, ready: () => unknown = () => true) {
  const read = () => ({ tag: 'ok', val: [...Buffer.from(text)] });
  return { read, blockingRead: read, skip() {}, blockingSkip() {}, subscribe: () => ({ ready, block() {} }) };
}

describe('an interface of WASI in a world', () => {
  it("is the host's if it supplies it, and else `wasi`'s, for each load of one compiled module", async () => {
    const compiled = await compile(bytes, { wasi: new Wasi() });
    const random = { getRandomU64: () => 4n, getRandomBytes: () => [] };
    const [own, left] = [{ root, random }, { root }].map((imports) => loadSync(compiled, imports).exports);
    expect([own.roll(), own.roll()]).toEqual([4n, 4n]);
    expect(left.roll()).not.toBe(left.roll());
  });

  it('can be left out in a style too', async () => {
    const { Guest } = await import(pathToFileURL(join(folder, 'java.js')).href);
    expect(new Guest(bytes, { root }, { wasi: new Wasi() }).exports.roll()).toBeTypeOf('bigint');
  });

  it('is supplied whole or not at all', () => {
    const error = thrownBy(() =>
      loadSync(bytes, { root, random: { getRandomU64: () => 4n } }, { wasi: new Wasi() }),
    );
    expect(error.message).toMatch(/^.*\n.*imports\.random\.getRandomBytes: expected a function.*$/);
  });

  it('is asked for, as is `wasi`, if there is neither', () => {
    expect(thrownBy(() => loadSync(bytes, { root })).message).toMatch(
      /needs WASI[^]*imports\.random\.getRandomU64/,
    );
  });
});

describe("a world's own functions", () => {
  it("pass the host's streams to WASI, and WASI's to the host", () => {
    const stdout = new OutputCapture();
    let disposals = 0;
    const { exports } = loadSync(bytes, { root }, { wasi: new Wasi({ stdout }) });
    exports.copy({ ...inputStream('from the host'), [Symbol.dispose]: () => disposals++ });
    expect([stdout.text(), disposals]).toEqual(['from the host, signed', 1]);
  });

  it("let WASI poll the host's pollable beside its own, if that answers at once", () => {
    const { exports } = loadSync(bytes, { root }, { wasi: new Wasi() });
    let asked = 0;
    expect([exports.waitFor(inputStream('', () => ++asked === 3)), asked]).toEqual([1, 3]);
    expect(thrownBy(() => exports.waitFor(inputStream('', async () => false))).message).toMatch(
      /ready.*a promise/,
    );
  });

  it('count their handles together with those of WASI', () => {
    const { exports } = loadSync(bytes, { root }, { wasi: new Wasi(), maxHandles: 2 });
    expect(thrownBy(() => exports.waitFor(inputStream(''))).code).toBe('limit');
  });

  it.each(['the plug-in', 'preview 1'])(
    'cannot reach another file through a directory that %s has closed',
    (closer) => {
      const start = (files) =>
        loadSync(bytes, { root }, { wasi: new Wasi({ directories: [{ host: scratch(files) }] }) });
      const plugin = start({ mine: '' });
      const directory = plugin.exports.firstDirectory();
      expect(directory.statAt({ symlinkFollow: false }, 'mine').tag).toBe('ok');
      const open = readdirSync('/dev/fd');
      if (closer === 'preview 1') expect(plugin.exports.closePreview1(3)).toBe(0);
      else plugin.close();
      const other = start({ secret: '' });
      expect(readdirSync('/dev/fd')).toEqual(open);
      expect(directory.statAt({ symlinkFollow: false }, 'secret')).toEqual({
        tag: 'err',
        val: 'bad-descriptor',
      });
      other.close();
      plugin.close();
    },
  );
});
