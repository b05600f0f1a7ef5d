// What each language's glue tells the host when its guest fails, and what it takes from WASI.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { OutputCapture, Wasi } from 'gims/wasi';
import { beforeAll, describe, expect, it } from 'vitest';
import { refusal, workspace } from '../building/support.js';
import { bindingsOf } from '../host/support.js';
import { thrownBy } from '../support/project.js';
import { describeWith } from '../support/toolchains.js';

const EXPORTS = `exports:
  fail: { params: { message: string } }
  pick: { params: { at: u32 }, result: u32 }
  talk: { result: f64 }`;

const { loadSync } = await bindingsOf(EXPORTS);

/** Builds a lone file for that contract. Its `code` starts on line 8. */
function build(file: string, comment: string, code: string) {
  const block = `\`\`\`gims\nname: sample\n${EXPORTS}\n\`\`\``.replace(/^/gm, `${comment} `);
  const { cwd, gims } = workspace({ [file]: `${block}\n${code}` });
  const { status, stderr } = gims(`build ${file} -o guest.wasm`);
  expect(status, stderr).toBe(0);
  const bytes = readFileSync(join(cwd, 'guest.wasm'));
  const [stdout, errors] = [new OutputCapture(), new OutputCapture()];
  const start = (limits = {}) =>
    loadSync(
      bytes,
      {},
      { gas: 1e10, ...limits, wasi: new Wasi({ stdout, stderr: errors, env: { A: 'b' } }) },
    );
  return {
    start,
    stdout,
    stderr: errors,
    imports: WebAssembly.Module.imports(new WebAssembly.Module(bytes)).map(({ name }) => name),
    failureOf: (name: string, ...args: unknown[]) => thrownBy(() => start().exports[name](...args)),
    run: (call: string) => gims(`run guest.wasm --invoke ${call}`),
  };
}

type Guest = ReturnType<typeof build>;

const LONG_TEXT = 'x'.repeat(100_000);

const trap = (name: string, text: string) => ({
  code: 'trap',
  message: `${name}: the guest trapped: ${text}`,
});
const cutShort = (place: string) => trap('fail', `${`${place}: ${LONG_TEXT}`.slice(0, 1000)}…`);

describeWith(['rustc for wasm32'], 'a Rust guest', () => {
  const source = (talk: string) => `mod bindings;
#[derive(Default)]
pub struct Plugin;
impl bindings::Guest for Plugin {
    fn fail(&mut self, message: String) { if message.is_empty() { panic!("fixed") } panic!("{message}") }
    fn pick(&mut self, at: u32) -> u32 { Shelf::from(at).0 }
    fn talk(&mut self) -> f64 { println!("A is {:?}", std::env::var("A")); ${talk} }
}
struct Shelf(u32);
impl From<u32> for Shelf {
    #[inline(never)]
    fn from(at: u32) -> Self { Self([1, 2, 3][at as usize]) }
}`;
  const NOW = 'std::time::UNIX_EPOCH.elapsed().unwrap().as_millis() as f64';
  let guest: Guest;
  beforeAll(() => void (guest = build('a.rs', '//!', source(NOW))));

  it('says where and why it panicked, and imports nothing for that', () => {
    expect(guest.failureOf('fail', 'no 🧀')).toMatchObject(trap('fail', 'gims-source/a.rs:12:85: no 🧀'));
    expect(guest.failureOf('fail', '')).toMatchObject(trap('fail', 'gims-source/a.rs:12:67: fixed'));
    expect(guest.failureOf('fail', LONG_TEXT)).toMatchObject(cutShort('gims-source/a.rs:12:85'));
    expect(guest.failureOf('talk').message).toContain('time not implemented on this platform');
    expect(guest.imports).toEqual([]);
  });

  it('has frames that read as its source does, which gims run shows without those of the panic', () => {
    const frame = '<a_guest::Shelf as core::convert::From<u32>>::from';
    const { stack } = guest.failureOf('pick', 7).cause as Error;
    expect(stack).toContain('core::panicking::panic_fmt (');
    expect(guest.run('pick 7').stderr.split('\n').slice(0, 2)).toEqual([
      'error: the guest trapped in "pick": gims-source/a.rs:19:37: index out of bounds: the len is 3 but the index is 7',
      expect.stringMatching(`^  in .*${frame}$`),
    ]);
  });

  const withMetadata = (line: string) =>
    `//! \`\`\`cargo\n//! [package.metadata.gims]\n//! ${line}\n//! \`\`\`\n`;

  it('prints and reads the clock if its manifest asks for WASI, and starts its C library once', () => {
    const withWasi = build('a.rs', '//!', withMetadata('wasi = true') + source(NOW));
    const plugin = withWasi.start();
    const before = Date.now();
    expect(plugin.exports.talk()).toBeGreaterThanOrEqual(before - 1000);
    expect(withWasi.stdout.text()).toBe('A is Ok("b")\n');

    const gasOfPick = ({ start }: Guest) => {
      const started = start();
      for (const at of [0, 1]) started.exports.pick(at);
      return started.gasUsed;
    };
    expect(gasOfPick(withWasi)).toBe(gasOfPick(guest));
    expect(withWasi.failureOf('fail', 'no')).toMatchObject(trap('fail', 'gims-source/a.rs:16:85: no'));
  });

  it.each(['wasi = "yes"', 'wasy = true'])('is not built with the setting %s', (line) => {
    expect(workspace({ 'a.rs': withMetadata(line) }).gims('build a.rs')).toMatchObject(
      refusal('[package.metadata.gims] takes only `wasi = true`'),
    );
  });
});

describe('an AssemblyScript guest', () => {
  const source = (talk: string) => `export function fail(message: string): void { throw new Error(message); }
export function pick(at: u32): u32 { assert(at != 9); return [1, 2, 3][at]; }
export function talk(): f64 { ${talk} }`;

  it('says what it threw, or which check failed, and imports nothing for that', () => {
    const guest = build('a.ts', '//', source('return 0;'));
    expect(guest.failureOf('fail', 'no 🧀')).toMatchObject(trap('fail', 'a.ts:8:47: no 🧀'));
    expect(guest.failureOf('fail', LONG_TEXT)).toMatchObject(cutShort('a.ts:8:47'));
    expect(guest.failureOf('pick', 9)).toMatchObject(trap('pick', 'a.ts:9:38: a check failed'));
    expect(guest.failureOf('pick', 3).message).toMatch(/: ~lib\/array.ts:\d+:\d+: Index out of range$/);
    expect(guest.imports).toEqual([]);
  });

  it('has a console, clocks and a seed from WASI', () => {
    const talk = `console.log('one 🧀'); console.info(''); console.error('two'); console.assert(true, 'no');
      console.assert(false, 'three'); trace('four', 2, 1.5, 2.5); assert(performance.now() >= 0);
      return f64(Date.now()) + Math.random();`;
    const guest = build('a.ts', '//', source(talk));
    const first = guest.start().exports.talk();
    expect([guest.stdout.text(), guest.stderr.text()]).toEqual([
      'one 🧀\n\n',
      'two\nAssertion failed: three\nfour 1.5 2.5\n',
    ]);
    expect(Math.abs(first - Date.now())).toBeLessThan(3_600_000);
    const fractions = Array.from({ length: 5 }, () => guest.start().exports.talk() % 1);
    expect(new Set(fractions).size).toBeGreaterThan(1);
    expect(guest.imports.sort()).toEqual(['clock_time_get', 'fd_write', 'random_get']);
  });

  it('has both without a contract, too', () => {
    const { gims } = workspace({
      'a.ts': "export function f(): void { console.log('hi'); throw new Error('no'); }",
    });
    expect(gims('run a.ts --invoke f')).toEqual({
      status: 1,
      stdout: 'hi\n',
      stderr: 'error: the guest trapped in "f": a.ts:1:48: no\n',
    });
  });
});

describeWith(['go'], 'a Go guest', () => {
  const SOURCE = `package main
import ("errors"; "guest/gims")
type plugin struct{}
func init() { gims.Export(plugin{}) }
func (plugin) Fail(message string) { panic(message) }
func (plugin) Pick(at uint32) uint32 {
	switch at {
	case 10:
		go func() { panic(errors.New("elsewhere")) }()
		select {}
	case 11:
		defer func() { println("panic: ", recover() != nil) }()
	case 12:
		defer func() { panic("second") }()
	}
	return []uint32{1, 2, 3}[at]
}
func (plugin) Talk() float64 { for kept := [][]byte{}; ; { kept = append(kept, make([]byte, 1<<20)) } }
func main() {}`;
  let guest: Guest;
  beforeAll(() => void (guest = build('a.go', '//', SOURCE)));

  it('says where and why it panicked, in any goroutine', () => {
    expect(guest.failureOf('fail', 'no\n🧀')).toMatchObject(trap('fail', 'a.go:12: no 🧀'));
    expect(guest.failureOf('fail', LONG_TEXT)).toMatchObject(cutShort('a.go:12'));
    expect(guest.failureOf('pick', 3)).toMatchObject(
      trap('pick', 'a.go:23: runtime error: index out of range [3] with length 3'),
    );
    expect(guest.failureOf('pick', 10)).toMatchObject(trap('pick', 'a.go:16: elsewhere'));
    expect(guest.failureOf('pick', 12)).toMatchObject(trap('pick', 'a.go:21: second'));
  });

  it('forgets a panic that it recovered from, and what it printed itself', () => {
    const { exports } = guest.start();
    expect(exports.pick(11)).toBe(0);
    expect(guest.stderr.text()).toContain('panic:  true\n');
    expect(thrownBy(() => exports.fail('later'))).toMatchObject(trap('fail', 'a.go:12: later'));
  });

  it('says that it ran out of memory', () => {
    expect(thrownBy(() => guest.start({ maxMemoryBytes: 32 << 20 }).exports.talk()).message).toContain(
      'a.go:25: out of memory, after maxMemoryBytes',
    );
  });
});

describeWith(['clang', 'wasi-libc'], 'a C guest', () => {
  it('says which assertion failed, and imports nothing for that', () => {
    const source = `#include <assert.h>
#include "bindings.h"
void sample_fail(sample_string_t message) { __builtin_trap(); }
uint32_t sample_pick(uint32_t at) { assert(at < 3); return at; }
double sample_talk(void) { return 0; }`;
    const guest = build('a.c', '//', source);
    expect(guest.failureOf('pick', 3)).toMatchObject(trap('pick', 'a.c:11: assertion failed: at < 3'));
    expect(guest.failureOf('fail', '')).toMatchObject(trap('fail', 'unreachable'));
    expect(guest.imports).toEqual([]);
  });

  it('does so in C++ too, where the linker has demangled its frames', () => {
    const source = `#include <assert.h>
#include "bindings.h"
namespace shop { template <class T> [[gnu::noinline]] T take(T at) { assert(at < 3); return at; } }
void sample_fail(sample_string_t) {}
uint32_t sample_pick(uint32_t at) { return shop::take(at); }
double sample_talk() { return 0; }`;
    const error = build('a.cpp', '//', source).failureOf('pick', 3);
    expect(error).toMatchObject(trap('pick', 'a.cpp:10: assertion failed: at < 3'));
    expect((error.cause as Error).stack).toContain('shop::take<unsigned int>(unsigned int)');
  });
});
