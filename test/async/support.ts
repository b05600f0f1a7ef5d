import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterEach } from 'vitest';
import { generateSample, HEAP, moduleOf, pair } from '../host/support.js';

export const CAN_SUSPEND = 'Suspending' in WebAssembly;

/** Where this Node can run a guest. test/limits/node24.test.ts runs these suites again, where both are. */
export const PLACES = [
  ...(CAN_SUSPEND ? [{ place: 'on the calling thread', worker: false }] : []),
  { place: 'in a worker', worker: true },
];

export const CONTRACT = `
types:
  Point: { record: { x: f64, label: option<string> } }
imports:
  host:
    ask: { params: { question: u32 }, result: u32 }
    tell: { params: { news: u32 } }
    fetch: { params: { key: string }, result: bytes }
    text: { result: string }
exports:
  relay: { params: { question: u32 }, result: u32 }
  announce: { params: { news: u32 } }
  ask_for_ever: {}
  ask_and_catch: {}
  spin: {}
  retry: {}
  count: { params: { to: u32 }, result: u32 }
  crash: {}
  download: { params: { key: string }, result: bytes }
  read_text: { result: string }
  echo: { params: { data: bytes }, result: bytes }
  echo_points: { params: { points: list<Point> }, result: list<Point> }
  absent: { optional: true }
`;

const IMPORTS = `
  (import "host" "ask" (func $ask (param i32) (result i32)))
  (import "host" "tell" (func $tell (param i32)))
  (import "host" "fetch" (func $fetch (param i32 i32 i32)))
  (import "host" "text" (func $text (param i32)))`;

const EXPORTS = `
  (func (export "relay") (param i32) (result i32) (i32.add (call $ask (local.get 0)) (i32.const 1)))
  (func (export "announce") (param i32) (call $tell (local.get 0)))
  (func (export "ask_for_ever") (loop (drop (call $ask (i32.const 0))) (br 0)))
  (func (export "ask_and_catch") (loop try (drop (call $ask (i32.const 0))) catch_all end
    loop try loop br 0 end catch_all end br 0 end))
  (func (export "retry") (loop try (drop (call $ask (i32.const 0))) catch_all end br 0))
  (func (export "spin") (loop (br 0)))
  (func (export "count") (param $to i32) (result i32) (local $at i32)
    (loop (br_if 0 (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 1))) (local.get $to))))
    (local.get $at))
  (func $crash (export "crash") unreachable)
  (func (export "download") (param i32 i32) (result i32) (call $fetch (local.get 0) (local.get 1) (i32.const 8)) (i32.const 8))
  (func (export "read_text") (result i32) (call $text (i32.const 8)) (i32.const 8))
  ${pair('echo')} ${pair('echo_points')}`;

/** A guest of `CONTRACT`. */
export const guestWith = ({ imports = '', heap = HEAP, more = '' } = {}) =>
  moduleOf(IMPORTS, imports, heap, EXPORTS, more);

export const hostWith = (functions = {}) => ({
  host: { ask: async (question) => question * 2, tell() {}, fetch: () => [], text: () => '', ...functions },
});

/** Both kinds of bindings for a contract. What `load` starts is closed after each test. */
export async function bothBindings(body: string) {
  const folder = await generateSample(body, { async: true });
  const open = (file: string) => import(pathToFileURL(join(folder, file)).href);
  const [sync, { load, compile }] = [await open('index.js'), await open('async.js')];
  const started: { close(): void }[] = [];
  afterEach(() => started.splice(0).forEach((plugin) => plugin.close()));
  return {
    folder,
    sync,
    compile,
    async load(...args: unknown[]) {
      const plugin = await load(...args);
      started.push(plugin);
      return plugin;
    },
  };
}

/** An import whose calls the test answers. `next()` resolves to the next call. */
export function gate() {
  const calls = [];
  const waiting = [];
  return {
    import: (...args) =>
      new Promise((resolve, reject) =>
        (waiting.shift() ?? calls.push.bind(calls))({ args, resolve, reject }),
      ),
    next: () => calls.shift() ?? new Promise((resolve) => waiting.push(resolve)),
  };
}

export const never = () => new Promise(() => {});

export const rejectionOf = (promise: Promise<unknown>) =>
  promise.then(
    () => Promise.reject(new Error('nothing was thrown')),
    (error) => error,
  );
