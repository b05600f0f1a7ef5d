// Lends a large document to a plug-in with little memory. Usage: node host.js WORD REPLACEMENT
import { load } from './build/rename/index.js';
import { Document } from './document.js';

const STORY = {
  0: 'Ann set out at dawn.',
  64_999: 'At the ford, Anna waved to Ann.',
  139_999: 'The Annual Fair was over by then.',
  199_999: '"Ann!" they called. "Ann is home!"',
};
const lines = Array.from(
  { length: 200_000 },
  (_, index) => STORY[index] ?? `Mile ${index} of the road was much like the one before it.`,
);

function fail(message, exitCode = 1) {
  console.error(message);
  process.exit(exitCode);
}

const [word, replacement] = process.argv.slice(2);
if (replacement === undefined) fail('usage: node host.js WORD REPLACEMENT', 2);

const limits = { maxMemoryBytes: 1 << 20, timeoutMs: 10_000 };
const plugin = await load(new URL('build/rename.wasm', import.meta.url), {}, limits);
const document = new Document(lines);
const megabytes = (lines.join('\n').length / 1e6).toFixed(1);

// The editor keeps this object of the plug-in's for as long as the command can be undone.
const { tag, val: rename } = plugin.exports.Rename.create(word, replacement);
if (tag === 'err') fail(rename);
console.log(`The document has ${lines.length} lines (${megabytes} MB), and the plug-in may use 1 MiB.`);

try {
  const changed = rename.apply(document);
  console.log(`The plug-in read ${document.linesRead} lines and changed ${changed}:`);
  for (const { number, text } of document.changesFrom(lines))
    console.log(`${String(number).padStart(8)}  ${text}`);

  rename.undo(document);
  console.log(`After undo, ${document.changesFrom(lines).length} lines differ from the original.`);
  rename.close();
} catch (error) {
  fail(`The plug-in failed: ${error.message}`);
}
