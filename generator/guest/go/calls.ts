// The function that carries each call. A goroutine holds scratch memory for as long as it has values there.
import { layoutOf } from '../../../spec/layout.js';
import type { Direction, FunctionEntry } from '../../../spec/model.js';
import { camelCase } from '../../../spec/names.js';
import { reachableTypes } from '../../../spec/types.js';
import { when, type CallSyntax } from '../shared/calls.js';
import type { Converters } from '../shared/converters.js';
import { callView } from '../shared/managed/views.js';
import { planCall, type Plan } from '../shared/plan.js';
import { UniqueNames } from '../shared/unique-names.js';
import type { Names } from './names.js';

function momentsOf({ entry, direction, signature }: Plan, walk: Converters): CallSyntax['moments'] {
  const usesScratch = signature.needs !== undefined;
  const resultUsesScratch = signature.resultInMemory || (entry.result && layoutOf(entry.result).hasPointers);
  // Only writing a variant can fail, and the author may recover from that.
  const written = reachableTypes(entry.params.map(({ type }) => type));
  const mayPanic = written.some(({ kind }) => kind === 'variant');
  if (usesScratch) walk.use('hold');
  if (resultUsesScratch && direction === 'export') walk.use('handOver');
  return {
    exportEntered: when(usesScratch, 'hold()'),
    argumentsRead: when(usesScratch, 'release()'),
    exportReturned: when(resultUsesScratch, 'hold()'),
    resultWritten: when(resultUsesScratch, 'handOver()'),
    importEntered: when(usesScratch, 'hold()', ...when(mayPanic, 'defer release()')),
    importFinished: when(usesScratch && !mayPanic, 'release()'),
  };
}

export function callOf(
  entry: FunctionEntry,
  direction: Direction,
  callee: string,
  names: Names,
  walk: Converters,
): object {
  const locals = new UniqueNames([], names.internal);
  const plan = planCall(entry, direction, { newLocal: (wanted) => locals.claim(camelCase(wanted)) });
  const outerSignature = names.signature(entry, 'gims.');
  return {
    outerSignature,
    usesGlueTypes: outerSignature !== names.signature(entry),
    // For an optional export, whose shim takes the author's function first.
    moreCoreParams: plan.coreParams.map(({ name, type }) => `, ${name} ${names.type(type)}`).join(''),
    moreCoreArgs: plan.coreParams.map(({ name }) => `, ${name}`).join(''),
    coreResult: plan.coreResult ? ` ${names.type(plan.coreResult)}` : '',
    ...callView(plan, names, walk, {
      moments: momentsOf(plan, walk),
      addressOf: ({ name }) => `addressOf(${name})`,
      call: (args) => `${callee}(${args.join(', ')})`,
      slots: (count) => [`slots := unsafe.Pointer(new([${count}]uint64))`],
      reserve: ({ name, size, align }) => [`${name} := allocate(${size}, ${align})`],
      receive: ({ name, address }) => [`${name} := pointerTo(${address})`],
      dropLoan: () => {
        throw new Error('PENDING: handles');
      },
      dropNotedLoans: () => {
        throw new Error('PENDING: handles');
      },
      let: ({ name }, value) => `${name} := ${value}`,
    }),
  };
}
