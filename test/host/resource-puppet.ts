// A guest that does with handles whatever it is told, including what no glue would.
import { bindingsOf, HEAP, moduleOf } from './support.js';

export const CONTRACT = `
imports:
  env:
    File: { resource: { constructor: { params: { id: u32 } }, methods: { id: { result: u32 } } } }
    Other: { resource: {} }
    take: { params: { file: File, letter: char } }
    both: { params: { lent: borrow<File>, owned: File } }
    name: { params: { file: borrow<File> }, result: string }
    visit: {}
    fetch: { result: Cell }
    show: { params: { cell: borrow<Cell> } }
exports:
  Cell:
    resource:
      constructor: { params: { value: u32 } }
      methods:
        value: { result: u32 }
        swallow: { params: { other: Cell } }
        replace: {}
  keep: { params: { file: File }, result: u32 }
  keep_other: { params: { other: Other }, result: u32 }
  keep_all: { params: { text: string, files: list<File>, cell: option<Cell> } }
  lend: { params: { file: borrow<File>, drops: bool }, result: u32 }
  steal: { params: { file: borrow<File> }, result: File }
  give: { params: { handle: u32 }, result: File }
  give_pair: { params: { first: u32, second: u32 }, result: 'tuple<File, File>' }
  drop: { params: { handle: u32 } }
  open: { params: { id: u32 }, result: u32 }
  id_of: { params: { handle: u32 }, result: u32 }
  call_take: { params: { handle: u32, letter: u32 } }
  call_both: { params: { lent: u32, owned: u32 } }
  call_name: { params: { handle: u32 } }
  call_visit: {}
  call_show: {}
  crash: {}
  destroyed: { global: u32, mutable: true }
  allocator_drops: { global: u32, mutable: true }
`;

/** A cell's representation is its value. The destructor of 13 traps, and that of 14 never ends. */
export const puppet = (fields = '') =>
  moduleOf(`
  (import "env" "[constructor]file" (func $open (param i32) (result i32)))
  (import "env" "[method]file.id" (func $id (param i32) (result i32)))
  (import "env" "[resource-drop]file" (func $drop (param i32)))
  (import "env" "take" (func $take (param i32 i32)))
  (import "env" "both" (func $both (param i32 i32)))
  (import "env" "name" (func $name (param i32 i32)))
  (import "env" "visit" (func $visit))
  (import "env" "fetch" (func $fetch (result i32)))
  (import "env" "show" (func $show (param i32)))
  (import "[export]$root" "[resource-new]cell" (func $newCell (param i32) (result i32)))
  (import "[export]$root" "[resource-drop]cell" (func $dropCell (param i32)))
  ${HEAP.replace(
    '(local $at i32)',
    '(local $at i32) (if (global.get $allocatorDrops) (then (call $drop (global.get $allocatorDrops))))',
  )}
  (global $destroyed (export "destroyed") (mut i32) (i32.const 0))
  (global $allocatorDrops (export "allocator_drops") (mut i32) (i32.const 0))
  (func (export "[constructor]cell") (param i32) (result i32) (call $newCell (local.get 0)))
  (func (export "[method]cell.value") (export "keep") (export "keep_other") (export "steal") (export "give")
    (param i32) (result i32) (local.get 0))
  (func (export "[method]cell.swallow") (param i32 i32) (call $dropCell (local.get 1)))
  (func (export "[method]cell.replace") (param i32) (call $dropCell (call $fetch)))
  (func (export "[dtor]cell") (param $value i32)
    (if (i32.eq (local.get $value) (i32.const 13)) (then unreachable))
    (loop (br_if 0 (i32.eq (local.get $value) (i32.const 14))))
    (global.set $destroyed (i32.add (global.get $destroyed) (local.get $value))))
  (func (export "keep_all") (param i32 i32 i32 i32 i32 i32))
  (func (export "lend") (param i32 i32) (result i32)
    (if (local.get 1) (then (call $drop (local.get 0)))) (local.get 0))
  (func (export "give_pair") (param i32 i32) (result i32)
    (i32.store (i32.const 8) (local.get 0)) (i32.store (i32.const 12) (local.get 1)) (i32.const 8))
  (func (export "drop") (param i32) (call $drop (local.get 0)))
  (func (export "open") (param i32) (result i32) (call $open (local.get 0)))
  (func (export "id_of") (param i32) (result i32) (call $id (local.get 0)))
  (func (export "call_take") (param i32 i32) (call $take (local.get 0) (local.get 1)))
  (func (export "call_both") (param i32 i32) (call $both (local.get 0) (local.get 1)))
  (func (export "call_name") (param i32) (call $name (local.get 0) (i32.const 8)))
  (func (export "call_visit") (call $visit))
  (func (export "call_show") (call $show (call $newCell (i32.const 5))))
  (func (export "crash") unreachable)
  ${fields}`);

export const bindings = await bindingsOf(CONTRACT);
const PUPPET = await bindings.compile(await puppet());

/** `disposed` lists the id of each file that has been disposed of. That of a file with the id 666 throws. */
export function puppetHost(overrides = {}) {
  const disposed: number[] = [];
  class File {
    number: number;
    constructor(id: number) {
      this.number = id;
    }
    id() {
      return this.number;
    }
    [Symbol.dispose]() {
      disposed.push(this.number);
      if (this.number === 666) throw new Error('cannot dispose');
    }
  }
  const env = {
    File,
    take() {},
    both() {},
    name: () => 'name',
    visit() {},
    fetch() {},
    show() {},
    ...overrides,
  };
  return { imports: { env }, File, disposed };
}

export function startPuppet(options = {}, overrides = {}) {
  const host = puppetHost(overrides);
  const plugin = bindings.loadSync(PUPPET, host.imports, options);
  return { ...host, plugin, exports: plugin.exports };
}
