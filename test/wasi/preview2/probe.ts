// A guest that forwards each function of WASI 0.2 from an export, so that tests can make raw calls.
import { ImportObject, Instance, Module, Store, wat2wasm, type Limits } from 'gims';
import { Wasi, type WasiOptions } from 'gims/wasi';
import { onTestFinished } from 'vitest';
import { casesOf, FUNCTIONS } from './standard.js';

/** Places in the probe's memory. Its allocator always gives blocks from `HEAP` on, anew for each call. */
const [OUT, TEXTS, HEAP] = [0, 1024, 65536];
const FILE_ERRORS = casesOf('filesystem', 'error-code');

/** `descriptor.stat`, `fields.new`, `pollable.drop`, or with its interface, `stdin.get-stdin`. */
function shortName({ namespace, name }: (typeof FUNCTIONS)[0]) {
  if (!name.startsWith('[')) return `${namespace.split('/')[1]}.${name}`;
  return name
    .replace(/^\[(method|static)\]/, '')
    .replace(/^\[constructor\](.*)/, '$1.new')
    .replace(/^\[resource-drop\](.*)/, '$1.drop');
}

export const ALLOCATOR = `
  (global $next (export "next") (mut i32) (i32.const ${HEAP}))
  (func (export "cabi_realloc") (param i32 i32 i32) (param $size i32) (result i32)
    (global.get $next)
    (global.set $next (i32.and (i32.add (i32.add (global.get $next) (local.get $size)) (i32.const 7)) (i32.const -8)))
    (if (i32.gt_u (i32.shr_u (global.get $next) (i32.const 16)) (i32.sub (memory.size) (i32.const 1)))
      (then (drop (memory.grow (i32.shr_u (global.get $next) (i32.const 16)))))))`;

export function forwarder(version: string, rest = `(memory (export "memory") 2) ${ALLOCATOR}`) {
  const parts = FUNCTIONS.map((each, index) => {
    const type = `(param ${each.params.join(' ')}) (result ${each.results.join(' ')})`;
    const args = each.params.map((_, slot) => `(local.get ${slot})`).join(' ');
    return [
      `(import "${each.namespace}@${version}" "${each.name}" (func ${type}))`,
      `(func (export "${shortName(each)}") ${type} (call ${index} ${args}))`,
    ];
  });
  const part = (index: number) => parts.map((each) => each[index]).join('\n');
  return wat2wasm(`(module ${part(0)} ${rest} ${part(1)})`);
}

const FORWARDER = await forwarder('0.2.3');

/** Text, bytes and a list of handles each stand for a pointer and a length. */
export type Argument = number | bigint | string | Uint8Array | Uint32Array;

export class Probe {
  readonly instance: Instance;

  constructor(wasi: Wasi | WasiOptions = {}, limits: Limits = {}) {
    const imports = new ImportObject().extend(wasi instanceof Wasi ? wasi : new Wasi(wasi));
    this.instance = new Instance(new Module(new Store(limits), FORWARDER), imports);
    onTestFinished(() => this.instance.close());
  }

  /** A result that does not fit in one number lies at its start. */
  get memory() {
    return Buffer.from(this.instance.exports.getMemory('memory').buffer);
  }

  call(name: string, ...args: Argument[]) {
    const { exports } = this.instance;
    let free = TEXTS;
    const flat = args.flatMap((arg) => {
      if (typeof arg === 'number' || typeof arg === 'bigint') return [arg];
      const items = typeof arg === 'string' ? new TextEncoder().encode(arg) : arg;
      const start = free;
      this.memory.set(new Uint8Array(items.buffer, items.byteOffset, items.byteLength), start);
      free += Math.ceil(items.byteLength / 4) * 4;
      return [start, items.length];
    });
    exports.getGlobal('next').value = HEAP;
    const exported = exports.getFunction(name);
    return exported.call(...flat, ...(exported.type.params.length > flat.length ? [OUT] : [])) as number;
  }

  u32(at: number) {
    return this.memory.readUInt32LE(at);
  }

  u64(at: number) {
    return this.memory.readBigUInt64LE(at);
  }

  /** The string or bytes whose pointer and length lie at `at`. */
  text(at: number) {
    return this.memory.toString('utf8', this.u32(at), this.u32(at) + this.u32(at + 4));
  }

  /** The address of each element of the list at `at`. */
  list(at: number, elementBytes: number) {
    return Array.from({ length: this.u32(at + 4) }, (_, index) => this.u32(at) + index * elementBytes);
  }

  /** Calls a method of `descriptor`, and gives `ok` or the error's name. */
  file(method: string, ...args: Argument[]) {
    this.call(`descriptor.${method}`, ...args);
    const payloadAt = /^(stat|metadata-hash|write$)/.test(method)
      ? 8
      : /^(open|read)|stream$/.test(method)
        ? 4
        : 1;
    return this.memory[OUT] === 0 ? 'ok' : FILE_ERRORS[this.memory[payloadAt]];
  }

  /** The same for a method that must give a handle. */
  handleFrom(method: string, ...args: Argument[]) {
    const outcome = this.file(method, ...args);
    if (outcome !== 'ok') throw new Error(`${method}: ${outcome}`);
    return this.u32(4);
  }

  /** Calls a method of a stream, and gives `ok`, `closed`, or the name of the error behind a failure. */
  stream(name: string, ...args: Argument[]) {
    this.call(name, ...args);
    if (this.memory[OUT] === 0) return 'ok';
    const payloadAt = /skip|splice|check-write/.test(name) ? 8 : 4;
    if (this.memory[payloadAt] === 1) return 'closed';
    this.call('types.filesystem-error-code', this.u32(payloadAt + 4));
    return FILE_ERRORS[this.memory[1]];
  }

  /** What was read, or why not in angle brackets. */
  read(stream: number, length = 1000n, method = 'blocking-read') {
    const outcome = this.stream(`input-stream.${method}`, stream, length);
    return outcome === 'ok' ? this.text(4) : `<${outcome}>`;
  }

  /** New handles to the mapped directories, by their paths. */
  preopens() {
    this.call('preopens.get-directories');
    return Object.fromEntries(this.list(OUT, 12).map((at) => [this.text(at + 4), this.u32(at)]));
  }

  poll(...pollables: number[]) {
    this.call('poll.poll', Uint32Array.from(pollables));
    return this.list(OUT, 4).map((at) => this.u32(at));
  }
}
