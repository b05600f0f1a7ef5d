// What the commands learn from a component alone. Unlike a core module, it records its own types.
import { basename } from 'node:path';
import { exportNameOf } from '../../runtimes/components/core-names.js';
import type { Component, ExportedFunction } from '../../runtimes/components/model.js';
import { standardName } from '../../runtimes/abi/names.js';
import { formatDiagnostics } from '../../spec/diagnostics.js';
import type { Contract } from '../../spec/model.js';
import { readWit } from '../../spec/wit/read.js';
import { InputError } from '../support/command.js';
import { worldText } from './wit.js';

const COMMAND_ENTRY = 'wasi:cli/run@0.2#run';

/** What starts a WASI command, if the component is one. */
export function commandEntryOf({ exports }: Component): ExportedFunction | undefined {
  return exports.find(({ exportedAs }) => standardName(exportNameOf(exportedAs)) === COMMAND_ENTRY);
}

/** A component does not record its world's name, so that is taken from its file's. */
export function worldNameFor(path: string): string {
  const stem = basename(path).replace(/\..*/s, '').toLowerCase().slice(0, 50);
  return stem.match(/[a-z][a-z\d]*/g)?.join('-') ?? 'plugin';
}

export function contractOf(component: Component, name: string): Contract {
  const { contract, diagnostics, text } = readWit(worldText(component, name));
  if (contract) return contract;
  const faults = formatDiagnostics(diagnostics, `${name}.wit`, text);
  throw new InputError(`no contract can describe this component, whose world gims reads as:\n${faults}`);
}
