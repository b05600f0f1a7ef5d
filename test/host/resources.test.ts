import { afterEach, describe, expect, it, vi } from 'vitest';
import { thrownBy } from '../support/project.js';
import { bindings, CONTRACT, puppet, puppetHost, startPuppet } from './resource-puppet.js';
import { bindingsOf, failure, moduleOf } from './support.js';

afterEach(() => void vi.restoreAllMocks());

describe("a host's object", () => {
  it('gets handles from 1 up, each instance its own, and freed ones are used again', () => {
    const [first, second] = [startPuppet(), startPuppet()];
    expect([first.exports.open(7), first.exports.open(8), second.exports.open(9)]).toEqual([1, 2, 1]);
    first.exports.drop(1);
    expect([first.exports.open(10), first.exports.idOf(1), second.exports.idOf(1)]).toEqual([1, 10, 9]);
    expect([first.disposed, second.disposed]).toEqual([[7], []]);
  });

  it('is any object with the methods, and comes back the same and undisposed', () => {
    const { exports, plugin } = startPuppet();
    const [plain, disposable] = [{ id: () => 3 }, { id: () => 4, [Symbol.dispose]: vi.fn() }];
    expect(exports.idOf(exports.keep(plain))).toBe(3);
    expect(exports.give(exports.keep(disposable))).toBe(disposable);
    plugin.close();
    expect(disposable[Symbol.dispose]).not.toHaveBeenCalled();
  });

  it('is disposed of once for each handle that owned it, and not for a borrow', () => {
    const { exports, plugin, File, disposed } = startPuppet();
    const file = new File(1);
    exports.lend(file, true);
    exports.drop(exports.keep(file));
    exports.keep(file);
    plugin.close();
    plugin.close();
    expect(disposed).toEqual([1, 1]);
  });

  it.each([
    [5, 'file: expected an object for File, got 5'],
    [{}, 'file.id: expected a function, got undefined'],
    [Promise.resolve(), 'got a promise'],
  ])('cannot be %o', (value, message) => {
    const { exports } = startPuppet();
    expect(thrownBy(() => exports.keep(value))).toMatchObject(failure('argument', message));
    expect(exports.open(1)).toBe(1);
  });

  it('needs a class only if that has a constructor or a static function', () => {
    expect(thrownBy(() => startPuppet({}, { File: () => {} }))).toMatchObject(
      failure('link', /^[^\n]*\n {2}- imports.env.File: expected a class, got a function$/),
    );
  });
});

describe('an argument is checked whole before anything moves', () => {
  it.each([
    ['a bad value after it', (file, cell) => ['', [file, 5], cell], 'files[1]: expected an object'],
    ['one object twice', (file, cell) => ['', [file, file], cell], 'files[1]: the File is handed over twice'],
  ])('with %s', (_, args, message) => {
    const { exports, plugin, File, disposed } = startPuppet();
    const cell = new exports.Cell(3);
    expect(thrownBy(() => exports.keepAll(...args(new File(1), cell)))).toMatchObject(
      failure('argument', message),
    );
    expect([cell.value(), exports.open(2)]).toEqual([3, 1]);
    plugin.close();
    expect(disposed).toEqual([2]);
  });
});

describe('a handle from the guest is a bad value if it is', () => {
  it.each([
    ['0', ({ give }) => give(0), 'handle 0 for File, which it does not hold'],
    ['unknown', ({ idOf }) => idOf(2 ** 32 - 1), 'handle 4294967295 for File, which it does not hold'],
    ['dropped twice', ({ drop, open }, handle = open(2)) => [drop(handle), drop(handle)], 'does not hold'],
    ['of another type', ({ idOf, keepOther }) => idOf(keepOther({})), 'for File, which stands for Other'],
    ['given twice', ({ givePair }) => givePair(1, 1), 'does not hold'],
    ['given away while it is lent', ({ callBoth }) => callBoth(1, 1), 'while it was lent'],
    ['a borrow that it gives away', ({ steal }) => steal({ id() {} }), 'had borrowed'],
    ['a borrow that it keeps', ({ lend }) => lend({ id() {} }, false), 'without dropping 1 of the handles'],
    [
      'dropped while it is lent',
      ({ allocatorDrops, callName }) => callName((allocatorDrops.value = 1)),
      'while it was lent',
    ],
  ])('%s', (_, misuse, message) => {
    const { exports, disposed } = startPuppet();
    exports.open(1);
    expect(thrownBy(() => misuse(exports))).toMatchObject(failure('guest-value', message));
    expect(thrownBy(exports.crash).code).toBe('poisoned');
    expect(disposed.filter((id) => id === 1)).toEqual([1]);
  });

  it('but a loan ends with its import', () => {
    const { exports, disposed } = startPuppet();
    exports.callName(exports.open(1));
    exports.drop(1);
    expect(disposed).toEqual([1]);
  });
});

describe('what the guest owned is disposed of exactly once', () => {
  const refuse = () => {
    throw new Error('refused');
  };

  it.each([
    ['a trap', ({ crash }) => crash()],
    ["an import's error", ({ callVisit }) => callVisit()],
    ['a bad handle after a good one in a result', ({ givePair }) => givePair(1, 9)],
    ["a bad value after a handle in an import's arguments", ({ callTake }) => callTake(1, 0xd800)],
  ])('after %s', (_, fail) => {
    const { exports, plugin, disposed } = startPuppet({}, { visit: refuse });
    [1, 2].forEach(exports.open);
    expect(() => fail(exports)).toThrow();
    expect(disposed.sort()).toEqual([1, 2]);
    plugin.close();
    expect(disposed).toEqual([1, 2]);
  });

  it('when the allocator fails before the handles are written', () => {
    const { exports, File, disposed } = startPuppet();
    exports.allocatorDrops.value = 9;
    expect(() => exports.keepAll('text', [new File(1), new File(2)])).toThrow();
    expect(disposed).toEqual([1, 2]);
  });

  it('when its clean-up traps after the result was read', async () => {
    const { imports, disposed } = puppetHost();
    const { exports } = bindings.loadSync(
      await puppet('(func (export "cabi_post_give") (param i32) unreachable)'),
      imports,
    );
    expect(thrownBy(() => exports.give(exports.open(1))).code).toBe('trap');
    expect(disposed).toEqual([1]);
  });

  it.each(['(start $begin)', '(export "_initialize" (func $begin))'])('when %s fails', async (start) => {
    const { imports, disposed } = puppetHost();
    const guest = await puppet(`(func $begin (drop (call $open (i32.const 1))) unreachable) ${start}`);
    await expect(bindings.load(guest, imports)).rejects.toMatchObject(failure('trap'));
    expect(disposed).toEqual([1]);
  });

  it('once the import that closed the plug-in has returned', () => {
    const name = () => {
      plugin.close();
      plugin.close();
      return `${disposed.length}`;
    };
    const spy = vi.fn(name);
    const { exports, plugin, disposed } = startPuppet({}, { name: spy });
    expect(thrownBy(() => exports.callName(exports.open(1))).code).toBe('closed');
    expect([spy.mock.results[0]!.value, disposed]).toEqual(['0', [1]]);
  });

  it('but not what an import was handed before it threw', () => {
    const { exports, disposed } = startPuppet({}, { take: refuse });
    expect(() => exports.callTake(exports.open(1), 97)).toThrow('refused');
    expect(disposed).toEqual([]);
  });

  describe('even if a disposal throws', () => {
    const startWith = (...ids: number[]) => {
      const started = startPuppet();
      ids.forEach((id) => started.exports.open(id));
      return started;
    };

    it('which close then throws', () => {
      const { plugin, disposed } = startWith(1, 666, 2);
      expect(() => plugin.close()).toThrow('cannot dispose');
      plugin.close();
      expect(disposed).toEqual([1, 666, 2]);
      expect(thrownBy(() => startWith(666, 666).plugin.close())).toMatchObject({ errors: { length: 2 } });
    });

    it('which a failed call only warns of, keeping its own error', () => {
      const warnings = vi.spyOn(process, 'emitWarning').mockImplementation(() => {}).mock.calls;
      const { exports, disposed } = startWith(666, 2);
      expect(thrownBy(exports.crash).code).toBe('trap');
      expect([disposed, warnings]).toEqual([
        [666, 2],
        [[expect.stringContaining('cannot dispose'), 'GimsWarning']],
      ]);
    });

    it("which for a drop is an import's error", () => {
      const { exports, disposed } = startWith(666, 2);
      expect(() => exports.drop(1)).toThrow('cannot dispose');
      expect(disposed).toEqual([666, 2]);
    });
  });
});

describe("a guest's object", () => {
  it('is an instance of its class, or of a subclass, and is destroyed once', () => {
    const { exports } = startPuppet();
    class Special extends exports.Cell {}
    const [cell, special] = [new exports.Cell(3), new Special(4)];
    expect([exports.Cell.name, cell instanceof exports.Cell, special instanceof Special]).toEqual([
      'Cell',
      true,
      true,
    ]);
    expect([cell.value(), special.value()]).toEqual([3, 4]);
    cell.close();
    cell[Symbol.dispose]();
    expect(exports.destroyed.value).toBe(3);
  });

  it.each([
    ['closed', (cell) => cell.close()],
    ['handed over', (cell, keeper) => keeper.swallow(cell)],
  ])('that is %s refuses its methods, and is no argument', (status, end) => {
    const { exports } = startPuppet();
    const [cell, keeper] = [new exports.Cell(3), new exports.Cell(4)];
    end(cell, keeper);
    expect(thrownBy(() => cell.value())).toMatchObject(
      failure('closed', `Cell.value: the object has been ${status}`),
    );
    expect(thrownBy(() => keeper.swallow(cell))).toMatchObject(
      failure('argument', `other: the Cell has been ${status}`),
    );
    cell.close();
    expect([keeper.value(), exports.destroyed.value]).toEqual([4, 3]);
  });

  it('works only with the plug-in that made it', () => {
    const [mine, foreign] = [startPuppet(), startPuppet()].map(({ exports }) => new exports.Cell(1));
    for (const misuse of [() => mine.swallow(foreign), () => mine.value.call(foreign)]) {
      expect(thrownBy(misuse)).toMatchObject(failure('argument', 'belongs to another plug-in'));
    }
    expect(thrownBy(() => mine.swallow(Object.create(mine)))).toMatchObject(
      failure('argument', 'expected an instance'),
    );
    expect([mine.value(), foreign.value()]).toEqual([1, 1]);
  });

  it('cannot be handed over while it is lent', () => {
    const { exports } = startPuppet({}, { fetch: () => cell });
    const [cell, other] = [new exports.Cell(3), new exports.Cell(4)];
    expect(thrownBy(() => cell.swallow(cell))).toMatchObject(
      failure('argument', 'both lent and handed over'),
    );
    expect(thrownBy(() => cell.replace())).toMatchObject(failure('argument', 'lent to the running call'));
    other.close();
  });

  it('can be handed over by an import once its loan has ended', () => {
    const { exports } = startPuppet({}, { fetch: () => cell });
    const cell = new exports.Cell(3);
    cell.value();
    new exports.Cell(4).replace();
    expect(exports.destroyed.value).toBe(3);
  });

  it('does not reach the guest if a getter closes it after the check', () => {
    const { exports, File } = startPuppet();
    const cell = new exports.Cell(3);
    const keeper = new exports.Cell(4);
    // Its methods are looked up after the cell has been checked.
    const closer = Object.defineProperty(new File(1), 'id', { get: () => (cell.close(), () => 1) });
    expect(thrownBy(() => exports.keepAll('', [closer], cell)).code).toBe('argument');
    expect([keeper.value(), exports.destroyed.value]).toEqual([4, 3]);
  });

  it('is destroyed after the running call, if an import closes it', () => {
    const visit = vi.fn(() => (cell.close(), exports.destroyed.value));
    const { exports } = startPuppet({}, { visit });
    const cell = new exports.Cell(3);
    exports.callVisit();
    expect([visit.mock.results[0]!.value, exports.destroyed.value]).toEqual([0, 3]);
  });

  it('that the guest lends to an import is closed when that returns', () => {
    const show = vi.fn();
    const { exports } = startPuppet({}, { show });
    exports.callShow();
    const [cell] = show.mock.calls[0]!;
    expect(thrownBy(() => cell.value()).code).toBe('closed');
    cell.close();
    expect(exports.destroyed.value).toBe(0);
  });

  it.each([
    [13, 'trap'],
    [14, 'out-of-gas'],
  ])('whose destructor fails (%i) poisons the plug-in, and the others close quietly', (value, code) => {
    const { exports } = startPuppet({ gas: 1000 });
    const [cell, other] = [new exports.Cell(value), new exports.Cell(1)];
    expect(thrownBy(() => cell.close())).toMatchObject(failure(code, /^Cell.close: /));
    expect(thrownBy(() => other.value()).code).toBe('poisoned');
    other.close();
  });

  it("whose destructor traps when the guest drops it gives the guest's trap", () => {
    const { Cell } = startPuppet().exports;
    expect(thrownBy(() => new Cell(1).swallow(new Cell(13)))).toMatchObject(failure('trap', 'Cell.swallow'));
  });

  it('is closed with its plug-in', () => {
    const { exports, plugin } = startPuppet();
    const cell = new exports.Cell(13);
    plugin.close();
    expect(thrownBy(() => cell.value()).code).toBe('closed');
    cell.close();
  });
});

describe('maxHandles', () => {
  it.each([
    ['that the guest makes', ({ exports }) => exports.open(3), [1, 3]],
    ['that it is handed', ({ exports, File }) => exports.keep(new File(3)), [1, 3]],
    ['that it borrows', ({ exports, File }) => exports.lend(new File(3), true), [1]],
    ['that the host holds', ({ exports }) => new exports.Cell(3), [1]],
  ])('counts those %s', (_, oneMore, disposed) => {
    const started = startPuppet({ maxHandles: 2 });
    const { exports } = started;
    exports.open(1);
    for (let round = 0; round < 3; round++) {
      new exports.Cell(2).close();
      exports.give(exports.open(2));
    }
    new exports.Cell(2);
    expect(thrownBy(() => oneMore(started))).toMatchObject(failure('limit', 'maxHandles (2)'));
    expect(started.disposed).toEqual(disposed);
  });

  it('is 100,000 by default', () => {
    const { exports } = startPuppet();
    for (let id = 0; id < 100_000; id++) exports.open(1);
    expect(thrownBy(() => exports.open(1)).code).toBe('limit');
  });
});

it('a guest links under the cm32p2 names', async () => {
  const { loadSync } = await bindingsOf(`
imports: { env: { File: { resource: { constructor: {} } } } }
exports:
  Cell: { resource: { constructor: { params: { value: u32 } } } }
  read: { params: { cell: Cell }, result: u32 }`);
  const guest = await moduleOf(`
    (import "cm32p2|gims:sample/env" "[constructor]file" (func $open (result i32)))
    (import "cm32p2|gims:sample/env" "file_drop" (func $drop (param i32)))
    (import "cm32p2|_ex_gims:sample/guest" "cell_new" (func $new (param i32) (result i32)))
    (import "cm32p2|_ex_gims:sample/guest" "cell_rep" (func $rep (param i32) (result i32)))
    (import "cm32p2|_ex_gims:sample/guest" "cell_drop" (func $dropCell (param i32)))
    (func (export "cm32p2|gims:sample/guest|[constructor]cell") (param i32) (result i32) (call $new (local.get 0)))
    (func (export "cm32p2|gims:sample/guest|cell_dtor") (param i32) (call $drop (call $open)))
    (func (export "cm32p2|gims:sample/guest|read") (param i32) (result i32)
      (call $rep (local.get 0)) (call $dropCell (local.get 0)))`);
  const { imports, disposed } = puppetHost();
  const { exports } = loadSync(guest, imports);
  expect([exports.read(new exports.Cell(7)), disposed.length]).toEqual([7, 1]);
});

it('members whose names JavaScript has taken get a trailing underscore, and `new` needs a constructor', async () => {
  const { loadSync } = await bindingsOf(`
exports:
  Cell: { resource: { methods: { close: { result: u32 } }, statics: { name: { result: Cell } } } }`);
  const { Cell } = loadSync(
    await moduleOf(`(import "[export]$root" "[resource-new]cell" (func $new (param i32) (result i32)))
      (func (export "[static]cell.name") (result i32) (call $new (i32.const 7)))
      (func (export "[method]cell.close") (param i32) (result i32) (local.get 0))`),
  ).exports;
  expect([Cell.name, Cell.name_().close_()]).toEqual(['Cell', 7]);
  expect(thrownBy(() => new Cell())).toMatchObject(failure('argument', 'Cell has no constructor'));
});

it.each([
  [
    'go',
    ({ NewInstance }, ...args) => NewInstance(...args)[0].Exports,
    (key) => key[0].toUpperCase() + key.slice(1),
  ],
  ['java', ({ Sample }, ...args) => new Sample(...args).exports, (key) => key],
  ['ruby', ({ Instance }, ...args) => Instance.new(...args).exports, (key) => key],
] as const)('the %s style has the same classes and objects', async (style, start, spell) => {
  const { imports, disposed } = puppetHost();
  const env = Object.fromEntries(Object.entries(imports.env).map(([key, value]) => [spell(key), value]));
  const exports = start(await bindingsOf(CONTRACT, { styles: [style] }, style), await puppet(), { env });
  exports[spell('open')](7);
  exports[spell('drop')](1);
  expect([disposed, new exports.Cell(3).value()]).toEqual([[7], 3]);
});
