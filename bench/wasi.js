// WASI preview 1 beside node:wasi: the same guest, on the same files.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { WASI } from 'node:wasi';
import { ImportObject, Instance, Module, Store, wat2wasm } from 'gims';
import { Wasi } from 'gims/wasi';
import { race, verify } from './measure.js';
import { runGims, workFolder } from './project.js';

const [SMALL, LARGE] = [64, 1 << 20];
const DEEP_PATH = 'a/b/c/d/file';

// Each export repeats its call, and traps if one fails or moves fewer bytes than it was asked to.
const repeating = (name, parameter, call) => `
  (func (export "${name}") (param $times i32) ${parameter}
    (loop $again
      ${call}
      (br_if $again (local.tee $times (i32.sub (local.get $times) (i32.const 1))))))`;

const moving = (name) =>
  repeating(
    name,
    '(param $length i32)',
    `(i32.store (i32.const 20) (local.get $length))
      (call $check (call $${name} (global.get $fd) (i32.const 16) (i32.const 1) (i64.const 0) (i32.const 0)))
      (call $check (i32.ne (i32.load (i32.const 0)) (local.get $length)))`,
  );

const GUEST = `(module
  (import "wasi_snapshot_preview1" "path_open" (func $open (param i32 i32 i32 i32 i32 i64 i64 i32 i32) (result i32)))
  (import "wasi_snapshot_preview1" "fd_pread" (func $read (param i32 i32 i32 i64 i32) (result i32)))
  (import "wasi_snapshot_preview1" "fd_pwrite" (func $write (param i32 i32 i32 i64 i32) (result i32)))
  (import "wasi_snapshot_preview1" "path_filestat_get" (func $stat (param i32 i32 i32 i32 i32) (result i32)))
  (memory (export "memory") 17)
  (global $fd (mut i32) (i32.const 0))
  (data (i32.const 16) "\\00\\00\\01\\00") ;; The one I/O vector points to the second page.
  (data (i32.const 128) "${DEEP_PATH}")
  (func $check (param $failed i32) (if (local.get $failed) (then unreachable)))
  (func (export "_initialize") ;; Opens the file with the rights to read, seek and write.
    (call $check (call $open (i32.const 3) (i32.const 1) (i32.const 128) (i32.const ${DEEP_PATH.length})
      (i32.const 0) (i64.const 70) (i64.const 0) (i32.const 0) (i32.const 0)))
    (global.set $fd (i32.load (i32.const 0))))
  ${moving('read')}
  ${moving('write')}
  ${repeating(
    'stat',
    '',
    `(call $check (call $stat (i32.const 3) (i32.const 1) (i32.const 128) (i32.const ${DEEP_PATH.length}) (i32.const 256)))
      (call $check (i32.ne (i32.load (i32.const 288)) (i32.const ${LARGE})))`,
  )})`;

const CALLS = {
  'read 64 bytes': ['read', SMALL],
  'write 64 bytes': ['write', SMALL],
  'read 1 MiB': ['read', LARGE],
  'write 1 MiB': ['write', LARGE],
  'stat, four folders deep': ['stat'],
};

const HELLO = `(module
  (import "wasi_snapshot_preview1" "fd_write" (func $write (param i32 i32 i32 i32) (result i32)))
  (memory (export "memory") 1)
  (data (i32.const 0) "\\08\\00\\00\\00\\05\\00\\00\\00hello")
  (func (export "_start") (drop (call $write (i32.const 1) (i32.const 0) (i32.const 1) (i32.const 16)))))`;

const NODE_RUNNER = `import { readFileSync } from 'node:fs';
import { WASI } from 'node:wasi';
const wasi = new WASI({ version: 'preview1' });
wasi.start(new WebAssembly.Instance(new WebAssembly.Module(readFileSync(process.argv[2])), wasi.getImportObject()));`;

async function measureCalls(folder, names) {
  mkdirSync(dirname(join(folder, DEEP_PATH)), { recursive: true });
  writeFileSync(join(folder, DEEP_PATH), new Uint8Array(LARGE));
  const bytes = await wat2wasm(GUEST);

  const nodeWasi = new WASI({ version: 'preview1', preopens: { '/': folder } });
  const ofNode = new WebAssembly.Instance(new WebAssembly.Module(bytes), nodeWasi.getImportObject());
  nodeWasi.initialize(ofNode);
  const wasi = new Wasi({ directories: [{ host: folder, guest: '/' }] });
  const ofGims = new Instance(new Module(new Store(), bytes), new ImportObject().extend(wasi));

  const rows = [];
  for (const name of names) {
    const [exported, ...args] = CALLS[name];
    const inGims = ofGims.exports.getFunction(exported);
    const loops = {
      node: (times) => ofNode.exports[exported](times, ...args),
      gims: (times) => inGims.call(times, ...args),
    };
    rows.push({ name, ...(await race(loops)) });
  }
  ofGims.close();
  return rows;
}

/** A whole process, from its start to its exit. */
async function measureStart(folder) {
  writeFileSync(join(folder, 'hello.wasm'), await wat2wasm(HELLO));
  writeFileSync(join(folder, 'run.mjs'), NODE_RUNNER);
  const looping = (name, run) => (times) => {
    for (let turn = 0; turn < times; turn++) verify(name, String(run()), 'hello');
  };
  const inNode = () =>
    execFileSync(process.execPath, ['--no-warnings', 'run.mjs', 'hello.wasm'], { cwd: folder });
  const loops = {
    node: looping('node:wasi', inNode),
    gims: looping('gims run', () => runGims(['run', 'hello.wasm'], folder)),
  };
  return race(loops, { rounds: 21 });
}

/** Resolves to `{ name, node, gims }` for each case whose name holds `only`. */
export async function measureWasi(only = '') {
  const folder = workFolder('wasi');
  const isWanted = (name) => name.includes(only);
  const rows = await measureCalls(folder, Object.keys(CALLS).filter(isWanted));
  const name = 'run a command that prints one word';
  return isWanted(name) ? [...rows, { name, ...(await measureStart(folder)) }] : rows;
}
