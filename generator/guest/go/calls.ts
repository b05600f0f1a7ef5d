// The function that carries each call. A goroutine holds scratch memory for as long as it has values there.
import { layoutOf } from '../../../spec/layout.js';
import type { Direction, FunctionEntry } from '../../../spec/model.js';
import { reachableTypes } from '../../../spec/types.js';
import { bodyOf, when, type CallSyntax } from '../shared/calls.js';
import type { Converters } from '../shared/converters.js';
import { planCall, type Plan } from '../shared/plan.js';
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

/** What the templates need of a call. `shimSignature` is the typed one, with the names that `body` uses. */
export function callView(
  entry: FunctionEntry,
  direction: Direction,
  callee: string,
  names: Names,
  walk: Converters,
): object {
  const plan = planCall(entry, direction, { newLocal: names.locals() });
  return {
    coreParams: plan.coreParams.map(({ name, type }) => `${name} ${names.type(type)}`).join(', '),
    coreArgs: plan.coreParams.map(({ name }) => name).join(', '),
    coreResult: plan.coreResult ? ` ${names.type(plan.coreResult)}` : '',
    shimSignature: names.signature({ ...entry, params: plan.params }, '', ({ name }) => name),
    body: bodyOf(plan, walk, {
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
