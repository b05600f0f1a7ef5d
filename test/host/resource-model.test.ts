// Random sequences of operations on handles, against a model of who owns what.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { startPuppet } from './resource-puppet.js';

const MAX_HANDLES = 6;
const STEPS = [
  'open',
  'keep',
  'lend',
  'give',
  'take',
  'drop',
  'newCell',
  'value',
  'swallow',
  'closeCell',
  'closeInImport',
];
/** Each ends the plug-in, so they are rare. */
const ENDINGS = ['crash', 'keepBorrow', 'dropUnknown', 'close'];

class Model {
  /** The id of the file behind each of the guest's handles. */
  files = new Map<number, number>();
  cells: { object; value: number; isOpen: boolean }[] = [];
  disposed: number[] = [];
  destroyed = 0;
  ended: 'poisoned' | 'closed' | undefined;

  get isFull() {
    return this.files.size + this.cells.filter(({ isOpen }) => isOpen).length === MAX_HANDLES;
  }

  end(how: 'poisoned' | 'closed', code: string, ...alsoOwned: number[]) {
    this.disposed.push(...this.files.values(), ...alsoOwned);
    this.files.clear();
    this.ended = how;
    return code;
  }

  destroy(cell: Model['cells'][number]) {
    if (cell.isOpen && !this.ended) this.destroyed += cell.value;
    cell.isOpen = false;
  }
}

function codeOf(action: () => unknown) {
  try {
    action();
    return 'ok';
  } catch (error) {
    return error.code ?? error;
  }
}

function play(steps: [name: string, first: number, second: number][]) {
  let duringVisit = () => {};
  const { exports, plugin, File, disposed } = startPuppet(
    { maxHandles: MAX_HANDLES },
    { visit: () => duringVisit() },
  );
  const { destroyed } = exports;
  const model = new Model();

  /** Runs a call of the plug-in. `predict` updates the model for a plug-in that is alive, and gives the outcome. */
  function call(action: () => unknown, predict: (returned) => string | void) {
    let returned;
    const actual = codeOf(() => (returned = action()));
    expect(actual).toBe(model.ended ?? predict(returned) ?? 'ok');
  }

  steps.forEach(([name, first, second], step) => {
    const id = 100 + step;
    const [handle, owned] = [...model.files][first % model.files.size] ?? [];
    const [cell, other] = [first, second].map((index) => model.cells[index % model.cells.length]);
    const acquire = (handle: number) => {
      if (model.isFull) return model.end('poisoned', 'limit', id);
      expect([0, ...model.files.keys()]).not.toContain(handle);
      model.files.set(handle, id);
    };
    const release = () => void model.files.delete(handle!);
    const refuse = (action: () => unknown, code: string) => expect(codeOf(action)).toBe(code);

    if (name === 'open') call(() => exports.open(id), acquire);
    if (name === 'keep') call(() => exports.keep(new File(id)), acquire);
    if (name === 'lend' || name === 'keepBorrow') {
      call(
        () => exports.lend(new File(id), name === 'lend'),
        () =>
          model.isFull
            ? model.end('poisoned', 'limit')
            : name === 'lend'
              ? 'ok'
              : model.end('poisoned', 'guest-value'),
      );
    }
    if (name === 'give' && handle) call(() => expect(exports.give(handle).id()).toBe(owned), release);
    if (name === 'take' && handle) call(() => exports.callTake(handle, 97), release);
    if (name === 'drop' && handle)
      call(
        () => exports.drop(handle),
        () => (model.disposed.push(owned!), release()),
      );
    if (name === 'newCell') {
      call(
        () => new exports.Cell(id),
        (object) =>
          model.isFull
            ? model.end('poisoned', 'limit')
            : void model.cells.push({ object, value: id, isOpen: true }),
      );
    }
    if (name === 'value' && cell) {
      if (cell.isOpen)
        call(
          () => expect(cell.object.value()).toBe(cell.value),
          () => {},
        );
      else refuse(() => cell.object.value(), 'closed');
    }
    if (name === 'swallow' && cell && other) {
      const swallow = () => cell.object.swallow(other.object);
      if (!cell.isOpen) refuse(swallow, 'closed');
      else if (!other.isOpen || cell === other) refuse(swallow, 'argument');
      else call(swallow, () => model.destroy(other));
    }
    if (name === 'closeCell' && cell) {
      cell.object.close();
      model.destroy(cell);
    }
    if (name === 'closeInImport' && cell) {
      duringVisit = () => cell.object.close();
      call(exports.callVisit, () => model.destroy(cell));
    }
    if (name === 'crash') call(exports.crash, () => model.end('poisoned', 'trap'));
    if (name === 'dropUnknown')
      call(
        () => exports.drop(99),
        () => model.end('poisoned', 'guest-value'),
      );
    if (name === 'close') {
      plugin.close();
      model.end('closed', 'ok');
    }

    expect(disposed.toSorted()).toEqual(model.disposed.toSorted());
    if (model.ended !== 'closed') expect(destroyed.value).toBe(model.destroyed);
  });
}

it('handles follow the model through random sequences of create, lend, hand over, drop, trap and close', () => {
  const name = fc.oneof({ weight: 30, arbitrary: fc.constantFrom(...STEPS) }, fc.constantFrom(...ENDINGS));
  const steps = fc.array(fc.tuple(name, fc.nat(99), fc.nat(99)), { maxLength: 60, size: 'max' });
  fc.assert(
    fc.property(steps, (played) => play([...played, ['close', 0, 0]])),
    { seed: 1, numRuns: 400 },
  );
});
