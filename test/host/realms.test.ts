import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { buildSync } from 'esbuild';
import { Instance, Module, Store } from 'gims';
import { describe, expect, it } from 'vitest';
import { thrownBy } from '../support/project.js';
import { bindingsOf, failure, generateSample, HEAP, moduleOf, pair } from './support.js';

const CONTRACT = `
types:
  Box: { record: { data: bytes } }
exports:
  boxed: { params: { box: Box }, result: bytes }
  blobs: { params: { blobs: list<bytes> }, result: list<bytes> }
  text: { params: { data: bytes }, result: string }
  crash: {}
`;
const { loadSync } = await bindingsOf(CONTRACT);
const GROWING_HEAP = HEAP.replace('(local $at i32)', '(local $at i32) (drop (memory.grow (i32.const 1)))');
const guestWith = (heap: string) =>
  moduleOf(
    heap,
    '(data (i32.const 100) "abc") (func (export "crash") unreachable)',
    ...['boxed', 'blobs', 'text'].map(pair),
  );
const growingGuest = await guestWith(GROWING_HEAP);
const ABC = Uint8Array.of(97, 98, 99);
const foreignView = (buffer: ArrayBufferLike) =>
  runInNewContext('new Uint8Array(buffer, 100, 3)', { buffer });

describe("a view of the guest's own memory crosses while that memory grows", () => {
  it('from a getter', () => {
    const plugin = loadSync(growingGuest);
    const box = {
      get data() {
        return new Uint8Array(plugin.memory.buffer, 100, 3);
      },
    };
    expect([plugin.exports.boxed(box), plugin.exports.boxed(box)]).toEqual([ABC, ABC]);
  });

  it('when the host supplies that memory', async () => {
    const importing = await bindingsOf(`${CONTRACT}imports: { env: { memory: { memory: { min: 1 } } } }`);
    const memory = new WebAssembly.Memory({ initial: 1 });
    const bytes = await guestWith(GROWING_HEAP.replace('(export "memory")', '(import "env" "memory")'));
    const { exports } = importing.loadSync(bytes, { env: { memory } });
    const view = () => new Uint8Array(memory.buffer, 100, 3);
    expect(exports.blobs([view(), view()])).toEqual([ABC, ABC]);
  });

  it('as it is at each call, if the memory is shared and the view outlives growth', async () => {
    const { exports, memory } = loadSync(await guestWith(GROWING_HEAP.replace('"memory") 1', '$& 9 shared')));
    const data = new Uint8Array(memory.buffer, 100, 3);
    expect(exports.boxed({ data })).toEqual(ABC);
    expect(exports.boxed({ data: data.fill(7) })).toEqual(Uint8Array.of(7, 7, 7));
  });

  it('from another realm', () => {
    const { exports, memory } = loadSync(growingGuest);
    expect(exports.blobs([foreignView(memory.buffer), foreignView(memory.buffer)])).toEqual([ABC, ABC]);
  });
});

describe.each([
  ['detached', (buffer: ArrayBuffer) => structuredClone(buffer, { transfer: [buffer] })],
  ['out of range', (buffer: ArrayBuffer) => buffer.resize(10)],
])('a view that is %s', (_, spoil) => {
  const spoilt = (view = (buffer: ArrayBuffer) => new Uint8Array(buffer, 100, 3)) => {
    const buffer = new ArrayBuffer(200, { maxByteLength: 200 });
    const made = view(buffer);
    spoil(buffer);
    return made;
  };

  it('is a bad argument, from any realm, and leaves the plug-in usable', () => {
    const { exports } = loadSync(growingGuest);
    for (const data of [spoilt(), spoilt(foreignView)]) {
      expect(thrownBy(() => exports.boxed({ data }))).toMatchObject(
        failure('argument', /box.data: .*detached/),
      );
    }
    expect(exports.boxed({ data: ABC })).toEqual(ABC);
  });

  it('is not taken for an empty one when a getter gives it the second time', () => {
    const views = [ABC, spoilt()];
    const box = Object.defineProperty({}, 'data', { get: () => views.shift() });
    expect(thrownBy(() => loadSync(growingGuest).exports.boxed(box)).code).toBe('argument');
  });

  it('is a bad argument in the Store API', () => {
    const { memory } = new Instance(new Module(new Store(), growingGuest));
    expect(thrownBy(() => memory!.writeBytes(0, spoilt())).code).toBe('argument');
  });
});

it('a detached buffer is no module', () => {
  const bytes = growingGuest.slice();
  structuredClone(bytes.buffer, { transfer: [bytes.buffer] });
  expect(thrownBy(() => loadSync(bytes))).toMatchObject(failure('argument', 'detached'));
});

it("the Store API writes another realm's bytes", () => {
  const { memory } = new Instance(new Module(new Store(), growingGuest));
  memory!.writeBytes(0, runInNewContext('Uint8Array.of(97, 98, 99)'));
  expect(memory!.readBytes(0, 3)).toEqual(ABC);
});

describe("in a sandbox that is lent Node's own classes, as Jest's is", async () => {
  const { outputFiles } = buildSync({
    entryPoints: [join(await generateSample(CONTRACT), 'index.js')],
    bundle: true,
    globalName: 'bindings',
    write: false,
  });
  const lent = { TextDecoder, TextEncoder, WebAssembly, URL, Response, TransformStream, process };
  const sandboxed = runInNewContext(`${outputFiles[0]!.text}; bindings`, lent);

  it('bad UTF-8 is a bad value', () => {
    const { exports } = sandboxed.loadSync(growingGuest);
    expect(thrownBy(() => exports.text(new Uint8Array(100).fill(0xff)))).toMatchObject(
      failure('guest-value', 'UTF-8'),
    );
  });

  it('a trap keeps its reason', () => {
    expect(thrownBy(sandboxed.loadSync(growingGuest).exports.crash)).toMatchObject(
      failure('trap', 'unreachable'),
    );
  });

  it("a module can come as Node's promise of a response", async () => {
    const { exports } = await sandboxed.load(Promise.resolve(new Response(growingGuest)));
    expect(exports.text(ABC)).toBe('abc');
  });
});
