import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { ImportObject, Instance, Module, Store, wat2wasm } from 'gims';
import { exitCodeOf, Wasi, WasiExit, wasiVersionOf } from 'gims/wasi';
import { scratch, thrownBy } from '../support/project.js';
import { DATA, OUT, Probe } from './probe.js';

const folder = scratch({ file: 'text' });

describe('new Wasi', () => {
  it.each([
    [{ preopens: {} }, /"preopens" is not one of args, env/],
    [{ args: 'a b' }, /args: expected an array/],
    [{ args: ['a', 'b\0'] }, /args\[1\]: expected a string with no NUL/],
    [{ env: new Map() }, /env: expected an object, got an instance of Map/],
    [{ env: { 'A=B': 'c' } }, /env: expected a name/],
    [{ env: { A: 1 } }, /env\.A: expected a string/],
    [{ stdin: 'some text' }, /stdin: expected "inherit", \{ text \}/],
    [{ stdout: 1 }, /stdout: expected "inherit"/],
    [{ directories: [{ host: folder, readonly: true }] }, /"readonly" is not one of host, guest, readOnly/],
    [{ directories: [{ host: folder, readOnly: 'yes' }] }, /readOnly: expected a boolean/],
    [{ directories: [{ host: new URL('file:///') }] }, /guest: expected a path, since `host` is a URL/],
    [{ directories: [{ host: '' }] }, /directories\[0\]\.host: expected a path/],
    [{ directories: [{ host: join(folder, 'none') }] }, /it does not exist/],
    [{ directories: [{ host: join(folder, 'file') }] }, /it is not a directory/],
    [
      { directories: [{ host: folder }], maxDescriptors: 3 },
      /maxDescriptors: expected a whole number of at least 4/,
    ],
  ])('refuses bad options, case %#', (options, message) => {
    const error = thrownBy(() => new Wasi(options as never));
    expect([error.code, error.message]).toEqual(['argument', expect.stringMatching(message)]);
  });

  it('copies its options, and gives each instance its own state', () => {
    const env = { A: 'é', UNSET: undefined };
    const stdin = Buffer.from('input');
    const wasi = new Wasi({ env, stdin, directories: [{ host: pathToFileURL(folder), guest: '/' }] });
    env.A = 'changed';
    stdin.fill(0);
    for (const probe of [new Probe(wasi), new Probe(wasi)]) {
      probe.call('environ_get', OUT, DATA);
      expect(probe.memory.toString('utf8', DATA, DATA + 6)).toBe('A=é\0\0');
      expect([probe.read(0), probe.open('file'), probe.read(4)]).toEqual(['input', 4, 'text']);
    }
  });
});

describe('commands and reactors', async () => {
  const bytes = await wat2wasm(`(module
    (import "wasi_unstable" "proc_exit" (func $exit (param i32)))
    (import "wasi_unstable" "random_get" (func $random (param i32 i32) (result i32)))
    (global $ready (mut i32) (i32.const 0))
    (func (export "_initialize") (global.set $ready (i32.add (global.get $ready) (i32.const 1))))
    (func (export "ready") (result i32) (global.get $ready))
    (func (export "exit") (param i32) (call $exit (local.get 0)) unreachable)
    (func (export "random") (drop (call $random (i32.const 0) (i32.const 1))))
    (func (export "trap") unreachable))`);
  const module = new Module(new Store(), bytes);
  const { exports } = new Instance(module, new ImportObject().extend(new Wasi()));
  const call = (name: string, ...args: number[]) => exports.getFunction(name).call(...args);

  it('initialise once', () => expect(call('ready')).toBe(1));

  it('exit with a code, and other errors pass', () => {
    expect(thrownBy(() => call('exit', 0))).toBeInstanceOf(WasiExit);
    expect([exitCodeOf(() => call('exit', 300)), exitCodeOf(() => call('ready'))]).toEqual([300, 0]);
    expect(thrownBy(() => exitCodeOf(() => call('trap'))).code).toBe('trap');
  });

  it('are told what is missing', () => {
    const error = thrownBy(() => new Instance(module, new ImportObject()));
    expect([error.code, error.message]).toEqual(['link', expect.stringMatching(/needs WASI.*gims\/wasi/)]);
    expect(thrownBy(() => call('random')).message).toMatch(/export it as "memory"/);
  });

  it('have a version', async () => {
    expect([wasiVersionOf(module), wasiVersionOf(new WebAssembly.Module(bytes))]).toEqual(
      Array(2).fill('wasi_unstable'),
    );
    expect(wasiVersionOf(new WebAssembly.Module(await wat2wasm('(module)')))).toBeUndefined();
  });
});
