// Holds the estimate behind `maxValueBytes` against the heap.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Instance, Module, Store } from 'gims';
import { beforeAll, expect, it } from 'vitest';
import { bindingsOf, generateSample, HEAP, moduleOf, pair } from '../host/support.js';
import { runScript, thrownBy } from '../support/project.js';

const named = (count: number, entry: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => entry(index)).join(', ');
const record = (key: string, type: string, count: number) =>
  `{ record: { ${named(count, (i) => `${key}${i}: ${type}`)} } }`;
const recordOf = (key: string, value: string, count: number) =>
  `({ ${named(count, (i) => `${key}${i}: ${value}`)} })`;

/** A type, and an expression for its `i`th value at its largest. */
const KINDS: Record<string, [type: string, value: string]> = {
  bool: ['bool', 'true'],
  char: ['char', "'😀'"],
  enum: ['{ enum: [a, b] }', "'b'"],
  flags: ['{ flags: [a, b, c, d, e, f, g, h] }', '({ a: true })'],
  shortAscii: ['string', "'ab'"],
  scatteredAscii: ['tuple<string, bytes>', "['thirteen long', new Uint8Array(50)]"],
  longAscii: ['string', "'a'.repeat(600)"],
  latin1: ['string', "'é'.repeat(600)"],
  shortWide: ['string', "'€' + 'a'.repeat(40)"],
  wide: ['string', "'€' + 'a'.repeat(200)"],
  longWide: ['string', "'€' + 'a'.repeat(600)"],
  chinese: ['string', "'語'.repeat(200)"],
  cText: ['cstring', "'€' + 'a'.repeat(200)"],
  bytes: ['bytes', 'new Uint8Array(3)'],
  floats: ['list<f64>', 'new Float64Array(100)'],
  lists: ['list<bool>', '[true]'],
  smallRecord: [record('a', 'u8', 8), recordOf('a', '1', 8)],
  signedRecord: [record('b', 'i32', 8), recordOf('b', '2 ** 31 - 1', 8)],
  unsignedRecord: [record('c', 'u32', 8), recordOf('c', '2 ** 32 - 1', 8)],
  floatRecord: [record('d', 'f64', 8), recordOf('d', '0.5', 8)],
  longRecord: [record('e', 'u64', 8), recordOf('e', '2n ** 63n', 8)],
  wideRecord: [record('f', 'u8', 200), recordOf('f', '1', 200)],
  hugeRecord: [record('g', 'u8', 1400), recordOf('g', '1', 1400)],
  tuple: ['tuple<bool, bool>', '[true, true]'],
  mixedTuple: ['tuple<bool, u32, i64>', '[true, 2 ** 32 - 1, 9n]'],
  option: ['option<u32>', 'i ? 2 ** 32 - 1 : undefined'],
  nestedOption: ['option<option<f32>>', "({ tag: 'some', val: 0.5 })"],
  result: ['result<i64, string>', "({ tag: 'ok', val: 9n })"],
  variant: ['{ variant: { a: u32, b: null } }', "({ tag: 'a', val: 2 ** 32 - 1 })"],
  emptyMap: ['map<u8, u8>', 'new Map()'],
  map: ['map<u32, f64>', 'new Map(Array.from({ length: 17 }, (_, k) => [2 ** 31 + k, 0.5]))'],
};

let measured: Record<string, { heap: number; estimate: number }>;

beforeAll(async () => {
  const names = Object.keys(KINDS);
  const folder = await generateSample(`
types:
${names.map((name) => `  ${name}Item: ${KINDS[name]![0].replace(/^[^{].*/, "'$&'")}`).join('\n')}
exports:
${names.map((name) => `  ${name}: { params: { items: list<${name}Item> }, result: list<${name}Item> }`).join('\n')}`);
  measured = runScript(
    `import { compile, loadSync } from '${pathToFileURL(join(folder, 'index.js'))}';
    const compiled = await compile('guest.wasm');
    const makers = { ${names.map((name) => `${name}: (_, i) => ${KINDS[name]![1]}`).join(', ')} };
    const used = () => {
      gc();
      gc();
      return process.memoryUsage().heapUsed;
    };
    const measured = {};
    let kept;
    for (const [name, make] of Object.entries(makers)) {
      const few = Array.from({ length: 200 }, make);
      let [low, high] = [0, 2 ** 25];
      while (high - low > high / 100) {
        const maxValueBytes = (low + high) >> 1;
        try {
          loadSync(compiled, {}, { maxValueBytes }).exports[name](few);
          high = maxValueBytes;
        } catch (error) {
          if (error.code !== 'limit') throw error;
          low = maxValueBytes;
        }
      }
      const estimate = high / few.length;

      const items = Array.from({ length: 8e6 / estimate }, make);
      kept = loadSync(compiled).exports[name](items);
      const offHeap = ArrayBuffer.isView(kept[0]) && kept[0].byteLength > 64 ? kept[0].byteLength : 0;
      const withResult = used();
      kept = undefined;
      measured[name] = { heap: (withResult - used()) / items.length + offHeap, estimate };
    }
    console.log(JSON.stringify(measured));`,
    // Without these, code and feedback come and go on the heap between two readings.
    ['--expose-gc', '--no-flush-bytecode', '--no-concurrent-recompilation'],
    { 'guest.wasm': await moduleOf(HEAP, ...names.map(pair)) },
  ).printed;
});

it.each(Object.keys(KINDS))(
  'the estimate for %s is at least the heap that it takes, and under twice that',
  (name) => {
    const { heap, estimate } = measured[name]!;
    expect(estimate).toBeGreaterThan(heap * 0.9);
    expect(estimate).toBeLessThan(heap * 2);
  },
);

it.each([
  ['a'.repeat(10), 10],
  ['€'.padEnd(10, 'a'), 20],
  ['é'.repeat(100), 100],
  ['€'.padEnd(100, 'a'), 200],
  ['😀'.repeat(50), 200],
])('the string %s is charged %i bytes', async (text, bytes) => {
  const { loadSync } = await bindingsOf('exports: { echo: { params: { text: string }, result: string } }');
  const guest = await moduleOf(HEAP, pair('echo'));
  const echo = (maxValueBytes: number) => loadSync(guest, {}, { maxValueBytes }).exports.echo(text);
  expect(echo(bytes)).toBe(text);
  expect(thrownBy(() => echo(bytes - 1)).code).toBe('limit');
});

it('the Store API counts a string beyond Latin-1 twice too', async () => {
  const { memory } = new Instance(new Module(new Store({ maxValueBytes: 150 }), await moduleOf(HEAP)));
  const read = (text: string) => memory!.readString(0, memory!.writeString(0, text));
  expect(read('é'.padEnd(100, 'a'))).toHaveLength(100);
  expect(thrownBy(() => read('€'.padEnd(100, 'a'))).code).toBe('limit');
});
