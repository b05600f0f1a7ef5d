// Reads `imports` and `exports`.
import { shown, type Diagnostics } from '../diagnostics.js';
import type { Entry, Export, FunctionEntry, GlobalKind, ImportModule, Linked } from '../model.js';
import * as shape from '../shape.js';
import { Form, nameOf, pairsOf } from './form.js';
import { isNothing, type Node, type Pair } from './tree.js';
import type { TypeReader } from './types.js';

const LINK_HINT = 'give it a plain name, and its name in the .wasm file with `link: "…"`';
const MODULE_HINT = 'imports are grouped by module, as in `imports: { env: { log: { params: … } } }`';

export function readImportModule(
  { key, value }: Pair,
  typeReader: TypeReader,
  diagnostics: Diagnostics,
): ImportModule {
  const named = nameOf(key, diagnostics, LINK_HINT);
  const settings = new Map<string, string>();
  const entries: Entry[] = [];
  const pairs = pairsOf(value, 'an import module', 'env: { log: { params: { text: string } } }', diagnostics);
  for (const pair of pairs) {
    const {
      key: { text: name },
      value: node,
    } = pair;
    if ((name === 'doc' || name === 'link') && node.kind === 'scalar' && !isNothing(node)) {
      settings.set(name, node.text);
    } else if (belongsToFunction(pair)) {
      const message = `${shown(named.name)} is an import module, but ${shown(name)} belongs to a function`;
      diagnostics.error(pair.key.place, message, MODULE_HINT);
    } else {
      entries.push(readEntry(pair, shape.IMPORTS, typeReader, diagnostics).entry);
    }
  }
  return { ...named, doc: settings.get('doc'), link: settings.get('link') ?? named.name, entries };
}

export function readExport(pair: Pair, typeReader: TypeReader, diagnostics: Diagnostics): Export {
  const { entry, form } = readEntry(pair, shape.EXPORTS, typeReader, diagnostics);
  return { ...entry, optional: form.flag('optional') ?? false };
}

/** Notices a function written straight under `imports`, without refusing one that is called `params`. */
function belongsToFunction({ key, value }: Pair): boolean {
  if (key.text === 'result') return value.kind === 'scalar' && !isNothing(value);
  if (key.text !== 'params' || value.kind !== 'mapping' || value.pairs.size === 0) return false;
  const known = Object.values(shape.IMPORTS).flatMap(({ entries }) => Object.keys(entries));
  return !known.some((each) => value.pairs.has(each));
}

function readEntry(
  { key, value }: Pair,
  shapes: typeof shape.IMPORTS | typeof shape.EXPORTS,
  typeReader: TypeReader,
  diagnostics: Diagnostics,
): { entry: Entry; form: Form<string> } {
  const has = (marker: string): boolean => value.kind === 'mapping' && value.pairs.has(marker);
  const kind = has('global') ? 'global' : has('memory') ? 'memory' : 'function';
  const form = new Form<string>(value, shapes[kind], `a ${kind}`, diagnostics);
  const named = nameOf(key, diagnostics, LINK_HINT);
  const linked: Linked = { ...named, doc: form.text('doc'), link: form.text('link') ?? named.name };

  switch (kind) {
    case 'memory':
      return { form, entry: { ...linked, kind, ...readSize(form.node(kind) ?? value, diagnostics) } };
    case 'global': {
      const type = (form.text('global') ?? 'i32').replace(/^s/, 'i') as GlobalKind;
      return { form, entry: { ...linked, kind, type, mutable: form.flag('mutable') ?? false } };
    }
    case 'function':
      return { form, entry: readFunction(linked, form, typeReader, diagnostics) };
  }
}

function readFunction(
  linked: Linked,
  form: Form<string>,
  typeReader: TypeReader,
  diagnostics: Diagnostics,
): FunctionEntry {
  const params = pairsOf(form.node('params'), '`params`', 'params: { x: f64, y: f64 }', diagnostics).map(
    (pair) => typeReader.field(pair, 'a parameter'),
  );
  const result = form.node('result');
  const unchecked = form.flag('fingerprint') === false && { fingerprint: false };
  return { ...linked, kind: 'function', params, result: result && typeReader.type(result), ...unchecked };
}

function readSize(node: Node, diagnostics: Diagnostics): { min: number; max: number | undefined } {
  const form = new Form(node, shape.MemorySize, "a memory's size", diagnostics);
  const min = Number(form.text('min') ?? 0);
  const written = form.scalar('max');
  const max = written && Number(written.text);
  if (max !== undefined && max < min)
    diagnostics.error(written?.place, `\`max\` is less than \`min\`, which is ${min}`);
  return { min, max };
}
