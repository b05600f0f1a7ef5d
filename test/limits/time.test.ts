import { describe, expect, it, vi } from 'vitest';
import { bindingsOf, moduleOf } from '../host/support.js';
import { thrownBy } from '../support/project.js';
import { HAS_WASM_3 } from '../support/wasm-features.js';
import { guest, HOSTS, SPIN, waitingGuest } from './hosts.js';

const TIMED_OUT = 2;
const sleep = (ms: number) => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

/** Runs `action` under a clock that moves a millisecond each time it is read. */
function withCountingClock<Result>(action: () => Result) {
  let looks = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => looks++);
  try {
    return action();
  } finally {
    clock.mockRestore();
  }
}

const NEVER = '(global $g (mut i32) (i32.const 0))';

const repeated = (text: string, count: number) => `${text} `.repeat(count);

/** A step of next to no gas that takes long, and what it needs. */
const SLOW_STEPS = [
  ['a call that clears many locals', 'call $slow', `(func $slow (local ${repeated('v128', 49_000)}))`],
  [
    'calls that pass many values',
    'call $give call $take',
    `(func $give (result ${repeated('i32', 300)}) ${repeated('i32.const 0', 300)})
     (func $take (param ${repeated('i32', 300)}))`,
  ],
  [
    'a call that returns many values',
    '(block call $give br 0)',
    `(func $give (result ${repeated('i32', 300)}) ${repeated('i32.const 0', 300)})`,
  ],
  [
    'a branch that gives a block many values',
    `(block (block (result ${repeated('i32', 300)}) ${repeated('i32.const 0', 300)} br 0) br 0)`,
    '',
  ],
  ['a throw', 'try throw $e catch $e end', '(tag $e)'],
  [
    'a call of a function that is slow to compile',
    'call $slow',
    `(func $slow (local ${repeated('i32', 200)}) return ${repeated('(block)', 500)})`,
  ],
  ...(HAS_WASM_3
    ? [
        [
          'a large struct',
          'struct.new_default $s drop',
          `(type $s (struct ${repeated('(field i64)', 9999)}))`,
        ],
        [
          'a struct of 32 given fields',
          `${repeated('i64.const 0', 32)} struct.new $s drop`,
          `(type $s (struct ${repeated('(field i64)', 32)}))`,
        ],
      ]
    : []),
];

/** How to catch one exception, throw it again in a loop, and end the handler. */
const RETHROWS = [
  ['rethrow', 'try $first throw $e catch_all', 'try rethrow $first catch_all end', 'end'],
  ...(HAS_WASM_3
    ? [
        [
          'throw_ref',
          '(local $held exnref) (local.set $held (block (result exnref) (try_table (catch_all_ref 0) throw $e) unreachable))',
          '(block (try_table (catch_all 0) (throw_ref (local.get $held))))',
          '',
        ],
      ]
    : []),
];

describe.each(HOSTS)('timeoutMs through %s', (_, start) => {
  it.each([
    ['a loop', '(call $spin) (i32.const 0)', SPIN],
    [
      'a loop that a branch can leave',
      '(block (loop (br_if 1 (global.get $g)) (br 0))) (i32.const 0)',
      NEVER,
    ],
    ['the outer of two loops', '(loop (loop (br_if 0 (global.get $g))) (br 0)) (i32.const 0)', NEVER],
    ['a loop with a result', '(loop (result i32) (br 0))', ''],
    ['a loop with a parameter', '(i32.const 0) (loop (param i32) (result i32) (br 0))', ''],
    ['a loop through a table', '(block (loop (br_table 0 1 (global.get $g)))) (i32.const 0)', NEVER],
    ['a loop before a handler', '(loop (br 0)) try catch_all end (i32.const 0)', ''],
    [
      'a loop that calls on some turns',
      '(loop (if (global.get $g) (then (call $f) (br 1))) (br 0)) (i32.const 0)',
      `${NEVER} (func $f)`,
    ],
    ['a start function', '(i32.const 0)', `${SPIN} (start $spin)`],
    ['tail calls', '(return_call $run (local.get $n))', ''],
    [
      'bulk operations',
      '(loop (memory.fill (i32.const 0) (i32.const 0) (i32.const 0x1000000)) (br 0)) (i32.const 0)',
      '(memory 256)',
    ],
    ['exceptions', 'loop try throw $e catch $e br 1 end end i32.const 0', '(tag $e)'],
  ])('stops %s, and not early', async (_, body, fields) => {
    const bytes = await guest(body, fields);
    const began = performance.now();
    expect(thrownBy(() => start(bytes, { timeoutMs: 20 }).run())).toMatchObject({
      code: 'timeout',
      message: expect.stringContaining('more than 20 ms'),
    });
    expect(performance.now() - began).toBeGreaterThanOrEqual(20);
  });

  it.each([32, 64] as const)('ends memory.atomic.wait%i, and lets a short wait be', async (bits) => {
    const bytes = await waitingGuest(bits);
    for (const ms of [-1, 2 ** 31 - 1]) {
      expect(thrownBy(() => start(bytes, { timeoutMs: 20 }).run(ms)).code).toBe('timeout');
    }
    expect(start(bytes, { timeoutMs: 60_000 }).run(5)).toBe(TIMED_OUT);
  });

  it('counts time in imports, and runs none after the deadline', async () => {
    const visit = vi.fn(() => sleep(300));
    const bytes = await guest('call $visit try call $visit catch_all end i32.const 0');
    expect(thrownBy(start(bytes, { timeoutMs: 250 }, visit).run).code).toBe('timeout');
    expect(visit).toHaveBeenCalledTimes(1);
  });

  it('looks at the clock before an import that it refuses', async () => {
    const bytes = await guest('loop try call $visit catch_all end br 0 end i32.const 0');
    const failure = new Error('from the host');
    const { run, gasUsed } = start(bytes, { timeoutMs: 600 }, () => {
      throw failure;
    });
    expect(withCountingClock(() => thrownBy(run))).toBe(failure);
    expect(gasUsed()).toBeLessThan(10 * 600);
  });

  it('starts afresh with each call', async () => {
    const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
    try {
      const { run } = start(await guest('call $visit call $visit i32.const 7'), { timeoutMs: 100 }, () => {
        clock.mockReturnValue(performance.now() + 60);
      });
      expect([run(), run(), run()]).toEqual([7, 7, 7]);
    } finally {
      clock.mockRestore();
    }
  });

  it.each(SLOW_STEPS)('looks at the clock for each step of %s, for the same gas', async (_, step, fields) => {
    const body = `(loop ${step} (br_if 0 (local.tee $n (i32.sub (local.get $n) (i32.const 1))))) (i32.const 0)`;
    const bytes = await guest(body, fields);
    expect(withCountingClock(() => thrownBy(() => start(bytes, { timeoutMs: 10 }).run(20))).code).toBe(
      'timeout',
    );

    const [timed, counted] = [start(bytes, { timeoutMs: 60_000 }), start(bytes, { gas: 1e9 })];
    expect([timed.run(20), counted.run(20)]).toEqual([0, 0]);
    expect(timed.gasUsed()).toBe(counted.gasUsed());
  });

  it('looks at the clock for each branch that moves many values', async () => {
    const bytes = await guest(`${repeated('i32.const 0', 300)}
      (loop (param ${repeated('i32', 300)})
        (br_if 0 (local.tee $n (i32.sub (local.get $n) (i32.const 1))))
        ${repeated('drop', 300)})
      (i32.const 0)`);
    expect(withCountingClock(() => thrownBy(() => start(bytes, { timeoutMs: 10 }).run(20))).code).toBe(
      'timeout',
    );
  });

  it.each(RETHROWS)('looks at the clock for each %s', async (_, before, step, after) => {
    const loop = `(loop ${step} (br_if 0 (local.tee $n (i32.sub (local.get $n) (i32.const 1)))))`;
    const { run } = start(await guest(`${before} ${loop} ${after} i32.const 0`, '(tag $e)'), {
      timeoutMs: 10,
    });
    expect(withCountingClock(() => run(2))).toBe(0);
    expect(withCountingClock(() => thrownBy(() => run(20))).code).toBe('timeout');
  });

  it('looks at the clock while large functions return one after another', async () => {
    const bytes = await guest(`(if (local.get $n)
      (then (drop (call $run (i32.sub (local.get $n) (i32.const 1)))) ${repeated('nop', 5000)})
      (else (call $visit)))
      (i32.const 0)`);
    // Time stands still until the deepest call.
    let now = 0;
    const clock = vi.spyOn(performance, 'now').mockReturnValue(now);
    try {
      const { run } = start(bytes, { timeoutMs: 10 }, () => void clock.mockImplementation(() => now++));
      expect(thrownBy(() => run(500)).code).toBe('timeout');
    } finally {
      clock.mockRestore();
    }
  });

  it('yields to gas if that runs out first', async () => {
    const bytes = await guest('(call $spin) (i32.const 0)', SPIN);
    const { run, gasUsed } = start(bytes, { gas: 1_234_567, timeoutMs: 60_000 });
    expect(thrownBy(run).code).toBe('out-of-gas');
    expect(gasUsed()).toBe(1_234_567);
    expect(thrownBy(start(bytes, { gas: 2 ** 50, timeoutMs: 5 }).run).code).toBe('timeout');
  });
});

it.each([
  ['list<tuple<u8, u8>>', 500_000],
  ['map<u8, u8>', 500_000],
  ['list<string>', 400],
  ['list<bytes>', 400],
])('timeoutMs ends the lifting of a huge %s', async (type, count) => {
  const { loadSync } = await bindingsOf(`exports: { give: { result: '${type}' } }`);
  // Read as a list of sequences, memory says that each is 65,536 zeros.
  const bytes = await moduleOf(`(memory (export "memory") 32)
    (data (i32.const 8) "${String.raw`\00\00\01\00`.repeat(800)}")
    (func (export "give") (result i32)
      (i64.store (i32.const 0) (i64.const ${(BigInt(count) << 32n) | 8n}))
      (i32.const 0))`);
  const give = (timeoutMs: number) => withCountingClock(loadSync(bytes, {}, { timeoutMs }).exports.give);
  expect(thrownBy(() => give(10)).code).toBe('timeout');
  expect(() => give(10_000)).not.toThrow();
});

describe.each(HOSTS)('the clock, through %s', (_, start) => {
  it.each([
    [499, 100],
    [500, 10],
  ])('under a timeout of %i ms is read %i times in five million units of gas', async (timeoutMs, looks) => {
    const countdown = '(loop (br_if 0 (local.tee $n (i32.sub (local.get $n) (i32.const 1))))) (local.get $n)';
    const { run } = start(await guest(countdown), { timeoutMs });
    expect(withCountingClock(() => (run(1_001_000), performance.now()))).toBe(looks);
  });
});
