import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { failure, generateSample, moduleOf } from '../host/support.js';
import { bothBindings, gate, never, PLACES, rejectionOf } from './support.js';

const { load } = await bothBindings(`
imports:
  host:
    File: { resource: { methods: { read: { result: u32 } } } }
    destroyed: { params: { id: u32 } }
    take: { params: { cell: Cell } }
exports:
  Cell:
    resource:
      constructor: { params: { id: u32 } }
      methods: { id: { result: u32 } }
      statics: { create: { result: u32 } }
  keep: { params: { file: File } }
  read: { params: { file: File }, result: u32 }
  drop: { params: { file: File } }
  eat: { params: { cell: Cell } }
  offer: { params: { id: u32 } }
  crash: {}
`);

const guest = await moduleOf(`
  (import "host" "[method]file.read" (func $read (param i32) (result i32)))
  (import "host" "[resource-drop]file" (func $drop_file (param i32)))
  (import "host" "destroyed" (func $destroyed (param i32)))
  (import "host" "take" (func $take (param i32)))
  (import "[export]$root" "[resource-new]cell" (func $new (param i32) (result i32)))
  (import "[export]$root" "[resource-drop]cell" (func $drop_cell (param i32)))
  (func (export "[constructor]cell") (param i32) (result i32) (call $new (local.get 0)))
  (func (export "[method]cell.id") (param i32) (result i32) (local.get 0))
  (func (export "[static]cell.create") (result i32) (i32.const 99))
  (func (export "[dtor]cell") (param i32) (if (i32.eq (local.get 0) (i32.const 13)) (then unreachable)) (call $destroyed (local.get 0)))
  (func (export "keep") (param i32))
  (func (export "read") (param i32) (result i32) (call $read (local.get 0)))
  (func (export "drop") (param i32) (call $drop_file (local.get 0)))
  (func (export "eat") (param i32) (call $drop_cell (local.get 0)))
  (func (export "offer") (param i32) (call $take (call $new (local.get 0))))
  (func (export "crash") unreachable)`);

describe.each(PLACES)('$place', ({ worker }) => {
  async function start(functions = {}, options = {}) {
    const [destroyed, disposed] = [[], []];
    const host = { destroyed: async (id) => destroyed.push(await sleep(1, id)), take() {}, ...functions };
    const plugin = await load(guest, { host }, { worker, ...options });
    const file = (name: string, read: () => unknown = () => 1) => ({
      read,
      [Symbol.dispose]: () => disposed.push(name),
    });
    return { plugin, exports: plugin.exports, Cell: plugin.exports.Cell, destroyed, disposed, file };
  }

  describe("a guest's object", () => {
    it('is made by `create`, to which a static function of that name gives way', async () => {
      const { Cell } = await start();
      const cell = await Cell.create(7);
      expect([cell instanceof Cell, await cell.id(), await Cell.create_()]).toEqual([true, 7, 99]);
      expect(() => new Cell(7)).toThrow('call Cell.create');
    });

    it('has a destructor that can wait, whoever drops it', async () => {
      const { Cell, exports, destroyed } = await start();
      const [closed, eaten, disposed] = [await Cell.create(1), await Cell.create(2), await Cell.create(3)];
      await closed.close();
      await closed.close();
      await exports.eat(eaten);
      await eaten.close();
      await disposed[Symbol.asyncDispose]();
      expect(destroyed).toEqual([1, 2, 3]);
      await expect(closed.id()).rejects.toMatchObject(failure('closed', 'has been closed'));
      await expect(exports.eat(eaten)).rejects.toMatchObject(failure('argument', 'has been handed over'));
    });

    it('serves the calls that were made before it was closed', async () => {
      const { Cell, destroyed } = await start();
      const cell = await Cell.create(1);
      const calls = [cell.id(), cell.id(), cell.close(), cell.id().catch(({ code }) => code)];
      expect([await Promise.all(calls), destroyed]).toEqual([[1, 1, undefined, 'closed'], [1]]);
    });

    it.each([
      ['at once', (cell) => cell.close()],
      ['after waiting', (cell) => sleep(1).then(() => cell.close())],
    ])('can be closed by an import %s, and is destroyed after the running call', async (_, close) => {
      let destroyedMeanwhile;
      const take = async (cell) => {
        await close(cell);
        destroyedMeanwhile = [...destroyed];
      };
      const { exports, Cell, destroyed } = await start({ take });
      await exports.offer(4);
      await Cell.create_();
      expect([destroyedMeanwhile, destroyed]).toEqual([[], [4]]);
    });

    it("reports its destructor's trap to `close`, or else to the next call", async () => {
      const first = await (await start()).Cell.create(13);
      await expect(first.close()).rejects.toMatchObject(failure('trap', 'Cell.close'));
      const { Cell } = await start();
      (await Cell.create(13))[Symbol.dispose]();
      await expect(Cell.create(1)).rejects.toMatchObject(failure('poisoned', 'Cell.close'));
    });

    it('works only with its own plug-in, and counts towards maxHandles', async () => {
      const [one, other] = [await start({}, { maxHandles: 2 }), await start()];
      const cells = [await one.Cell.create(1), await one.Cell.create(2)];
      await expect(other.exports.eat(cells[0])).rejects.toMatchObject(failure('argument', 'another plug-in'));
      await expect(one.Cell.create(3)).rejects.toMatchObject(failure('limit', 'maxHandles (2)'));
      await cells[1].close();
    });
  });

  describe("the host's objects are disposed of once", () => {
    it('when the guest drops one, and when it traps', async () => {
      const { exports, plugin, file, disposed } = await start();
      await exports.keep(file('kept'));
      await exports.drop(file('dropped'));
      expect(disposed).toEqual(['dropped']);
      await rejectionOf(exports.crash());
      expect(disposed).toEqual(['dropped', 'kept']);
      plugin.close();
      expect(disposed).toEqual(['dropped', 'kept']);
    });

    it('when a method never answers', async () => {
      const { exports, file, disposed } = await start({}, { timeoutMs: 200 });
      await expect(exports.read(file('stuck', never))).rejects.toMatchObject(failure('timeout'));
      expect(disposed).toEqual(['stuck']);
    });

    it('when the plug-in is closed during a call, but not those of a call that had not begun', async () => {
      const { exports, plugin, file, disposed } = await start();
      const reading = gate();
      const calls = [exports.read(file('running', reading.import)), exports.keep(file('queued'))];
      await reading.next();
      plugin.close();
      await Promise.all(calls.map(rejectionOf));
      expect(disposed).toEqual(['running']);
    });

    it('although a disposal throws, which `close` then does', async () => {
      const { exports, plugin, file, disposed } = await start();
      const boom = new Error('boom');
      await exports.keep({
        ...file('bad'),
        [Symbol.dispose]() {
          throw boom;
        },
      });
      await exports.keep(file('good'));
      expect(() => plugin.close()).toThrow(boom);
      expect(disposed).toEqual(['good']);
    });
  });
});

it('--async refuses a method called `then`, and says where it is', async () => {
  const body = 'exports:\n  Task:\n    resource:\n      methods:\n        then: {}';
  await expect(generateSample(body, { async: true })).rejects.toMatchObject(
    failure('contract', /:6:9.*for a promise/),
  );
});
