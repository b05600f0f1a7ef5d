import { decodeSource } from './decode.js';
import { Diagnostics, type Diagnostic } from './diagnostics.js';
import type { Contract } from './model.js';
import { applyRules } from './rules.js';
import { ContractFile } from './shape.js';
import { readConstant } from './yaml/constants.js';
import { declareEntry, declareImportModule, readExports, readImportModule } from './yaml/entries.js';
import { Form, nameOf, pairsOf } from './yaml/form.js';
import { parseYaml } from './yaml/parse.js';
import { isNothing, type Node, type Pair } from './yaml/tree.js';
import { TypeReader } from './yaml/types.js';

export interface ReadResult {
  /** Present unless a diagnostic is an error. */
  readonly contract: Contract | undefined;
  readonly diagnostics: Diagnostic[];
  /** The decoded text, which the diagnostics' places refer to. */
  readonly text: string;
}

/** Reads a contract in YAML or JSON. Never throws for a bad one: it reports every problem that it can. */
export function readContract(source: string | Uint8Array): ReadResult {
  const diagnostics = new Diagnostics();
  const text = decodeSource(source, diagnostics);
  const root = text === undefined ? undefined : parseYaml(text, diagnostics);
  const contract = root && readRoot(root, diagnostics);
  if (contract) applyRules(contract, diagnostics);
  return {
    contract: diagnostics.hasErrors ? undefined : contract,
    diagnostics: diagnostics.list(),
    text: text ?? '',
  };
}

function readRoot(root: Node, diagnostics: Diagnostics): Contract {
  const form = new Form(root, ContractFile, 'a contract', diagnostics);
  const section = (key: 'constants' | 'imports' | 'exports', example: string): Pair[] =>
    pairsOf(form.node(key), `\`${key}\``, example, diagnostics);
  form.scalar('gims');
  form.scalar('$schema');
  const name = form.node('name');
  // Read as typed, `null` is a name; but JSON, which quotes its keys, means nothing by it.
  if (name && isNothing(name) && root.kind === 'mapping' && !root.pairs.get('name')?.key.plain) {
    diagnostics.error(name.place, 'expected a name, not null');
  }
  const modules = section('imports', 'env: { log: { params: { text: string } } }').map((pair) =>
    declareImportModule(pair, diagnostics),
  );
  const exports = section('exports', 'run: { result: u32 }').map((pair) =>
    declareEntry(pair, undefined, diagnostics),
  );
  const resources = [...modules.flatMap(({ entries }) => entries), ...exports].flatMap(
    ({ resource }) => resource?.declared ?? [],
  );
  const typeReader = new TypeReader(form.node('types'), resources, diagnostics);
  return {
    ...(name ? nameOf(name, diagnostics) : { name: '' }),
    version: form.text('version'),
    doc: form.text('doc'),
    constants: section('constants', 'LIMIT: { type: u32, value: 8 }').map((pair) =>
      readConstant(pair, typeReader, diagnostics),
    ),
    types: typeReader.types,
    resources,
    imports: modules.map((module) => readImportModule(module, typeReader, diagnostics)),
    exports: exports.flatMap((entry) => readExports(entry, typeReader, diagnostics)),
  };
}
