// Each way of lifting a string counts it against `maxValueBytes`.
import { expect, it } from 'vitest';
import { bindingsOf, HEAP, moduleOf, pair } from '../host/support.js';

const { compile, loadSync } = await bindingsOf(
  'exports: { at: { params: { pointer: u32, count: u32 }, result: list<string> } }',
);
const compiled = await compile(await moduleOf(HEAP, pair('at')));

const COUNT = 40;
const [LIST_AT, TEXTS_AT] = [64, 1024];
/** Strings that lie close together are decoded in a batch, and the others one by one. */
const [TOGETHER, APART] = [0, 1500];

/** Whether a list of `text`, with a copy every `stride` bytes of memory, may be lifted. */
function fits(text: string, stride: number, maxValueBytes: number) {
  const { exports, memory } = loadSync(compiled, {}, { maxValueBytes });
  const bytes = new TextEncoder().encode(text);
  for (let index = 0; index < COUNT; index++) {
    const start = TEXTS_AT + index * stride;
    new Uint8Array(memory.buffer).set(bytes, start);
    new Uint32Array(memory.buffer, LIST_AT).set([start, bytes.length], 2 * index);
  }
  try {
    return exports.at(LIST_AT, COUNT).every((each: string) => each === text);
  } catch (error) {
    if (error.code !== 'limit') throw error;
    return false;
  }
}

/** What the list is charged apart from its characters. */
function overheadAt(stride: number) {
  let [low, high] = [0, 2 ** 16];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (fits('', stride, middle)) high = middle;
    else low = middle;
  }
  return high;
}

const [together, apart] = [overheadAt(TOGETHER), overheadAt(APART)];

const SHORT = [
  ['a'.repeat(20), 20],
  ['€'.padEnd(20, 'a'), 40],
] as const;
const LONG = [
  ['a'.repeat(100), 100],
  ['ÿ'.repeat(100), 100],
  ['Ā'.repeat(100), 200],
  ['😀'.repeat(50), 200],
] as const;

const outcomesAround = (limit: number, text: string, stride: number) =>
  [limit - 1, limit].map((each) => fits(text, stride, each));

it.each(SHORT)('%s is charged %i bytes each time in a batch', (text, bytes) => {
  expect(outcomesAround(together + COUNT * bytes, text, TOGETHER)).toEqual([false, true]);
});

it.each([...SHORT, ...LONG])('%s is charged %i bytes each time on its own', (text, bytes) => {
  expect(outcomesAround(apart + COUNT * bytes, text, APART)).toEqual([false, true]);
});

it('a batch is charged too, since a string that is cut from it keeps it alive', () => {
  expect(together).toBeGreaterThan(apart);
});
