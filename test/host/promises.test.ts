// Vitest fails a run in which a rejection goes unhandled, so each rejected promise here is a check too.
import { runInNewContext } from 'node:vm';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { DRIVERS } from '../styles/drivers.js';
import { thrownBy } from '../support/project.js';
import { bindingsOf, failure, HEAP, moduleOf } from './support.js';

const CONTRACT = `
types:
  Perms: { flags: [deny] }
  Settings: { record: { depth: option<u8> } }
  Point: { record: { x: u8 } }
  Shape: { variant: { dot: null } }
imports:
  env:
    perms: { result: Perms }
    log: {}
exports:
  ask: { result: u32 }
  tell: {}
  flags: { params: { value: Perms } }
  settings: { params: { value: Settings } }
  maybe: { params: { value: option<Perms> } }
  point: { params: { value: Point } }
  shape: { params: { value: Shape } }
  numbers: { params: { first: u8, rest: list<Point> } }
`;
const { loadSync } = await bindingsOf(CONTRACT, { styles: ['ruby'] });

const guest = await moduleOf(
  '(import "env" "perms" (func $perms (result i32))) (import "env" "log" (func $log))',
  HEAP,
  '(func (export "ask") (result i32) (call $perms)) (func (export "tell") (call $log))',
  '(func (export "flags") (export "point") (export "shape") (param i32))',
  '(func (export "settings") (export "maybe") (param i32 i32)) (func (export "numbers") (param i32 i32 i32))',
);

const rejected = () => Promise.reject(new Error('too late'));
const start = (env = {}) => loadSync(guest, { env: { perms: () => ({}), log() {}, ...env } }).exports;

afterEach(() => void vi.restoreAllMocks());

describe.each([
  ['a promise', rejected],
  ["another realm's promise", () => runInNewContext('Promise.reject(new Error("too late"))')],
  ['a thenable', (promise = rejected()) => ({ then: promise.then.bind(promise) })],
])('%s', (_, make) => {
  it.each(['flags', 'settings', 'maybe', 'point', 'shape'])('is no argument of %s', (name) => {
    const exports = start();
    expect(thrownBy(() => exports[name](make()))).toMatchObject(
      failure('argument', /value: .*got a promise/),
    );
    expect(exports.ask()).toBe(0);
  });

  it("is no import's result", () => {
    expect(thrownBy(start({ perms: () => make() }).ask)).toMatchObject(
      failure('argument', /^env.perms: result: .*got a promise/),
    );
  });

  it('is handled even where the check did not get to it', () => {
    expect(thrownBy(() => start().numbers(make(), [make(), { x: make() }])).code).toBe('argument');
  });

  it('is handled inside a map', () => {
    expect(thrownBy(() => start().settings(new Map([['depth', make()]]))).code).toBe('argument');
  });

  it.each(DRIVERS)('is no number in the %s API', async (style, compile) => {
    const { call } = compile(guest)({ env: { perms: () => make(), log() {} } });
    expect(thrownBy(() => call('ask')).message).toContain('got a promise');
    // In the wasmi style the caller boxes each argument, so the second would never reach gims.
    const second = style === 'wasmi' ? 0 : make();
    expect(thrownBy(() => call('settings', make(), second)).message).toContain('got a promise');
  });
});

it('a map or a set does not pass for a record of options either', () => {
  for (const value of [new Map([['depth', 1]]), new Set(['depth']), Uint8Array.of(1)]) {
    expect(thrownBy(() => start().settings(value))).toMatchObject(failure('argument', 'expected an object'));
  }
});

describe('an async import without a result', () => {
  const watch = () => ({
    warnings: vi.spyOn(process, 'emitWarning').mockImplementation(() => {}).mock.calls,
    log: vi.fn(async () => {}),
  });
  const WARNING = [expect.stringMatching(/env\.log.* gims does not wait/), 'GimsWarning'];

  it('runs, with one warning for all plug-ins', () => {
    const { warnings, log } = watch();
    start({ log: () => ({}) }).tell();
    expect(warnings).toEqual([]);
    for (const exports of [start({ log }), start({ log })])
      [exports.tell, exports.tell].forEach((tell) => tell());
    expect(log).toHaveBeenCalledTimes(4);
    expect(warnings).toEqual([WARNING]);
  });

  it.each(DRIVERS)('runs, with one warning, in the %s API', (_, compile) => {
    const { warnings, log } = watch();
    const { call } = compile(guest)({ env: { perms: () => 0, log } });
    call('tell');
    call('tell');
    expect(log).toHaveBeenCalledTimes(2);
    expect(warnings).toEqual([WARNING]);
  });
});
