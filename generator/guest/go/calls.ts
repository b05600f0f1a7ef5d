// The function that carries each call. A goroutine holds scratch memory for as long as it has values there.
import { layoutOf } from '../../../spec/layout.js';
import type { Direction, FunctionEntry } from '../../../spec/model.js';
import { reachableTypes } from '../../../spec/types.js';
import { bodyOf, when, type CallSyntax } from '../shared/calls.js';
import { planCall, type Plan } from '../shared/plan.js';
import type { GoConverters } from './converters.js';
import type { Names } from './names.js';

function momentsOf({ entry, direction, signature }: Plan, { helpers }: GoConverters): CallSyntax['moments'] {
  const usesScratch = signature.needs !== undefined;
  const resultUsesScratch = signature.resultInMemory || (entry.result && layoutOf(entry.result).hasPointers);
  // Only writing a variant can fail, and the author may recover from that.
  const mayPanic = reachableTypes(entry.params.map(({ type }) => type)).some(
    ({ kind }) => kind === 'variant',
  );
  if (usesScratch) helpers.use('hold');
  if (resultUsesScratch && direction === 'export') helpers.use('handOver');
  return {
    exportEntered: when(usesScratch, 'hold()'),
    argumentsRead: when(usesScratch, 'release()'),
    exportReturned: when(resultUsesScratch, 'hold()'),
    resultWritten: when(resultUsesScratch, 'handOver()'),
    importEntered: when(usesScratch, 'hold()', ...when(mayPanic, 'defer release()')),
    importFinished: when(usesScratch && !mayPanic, 'release()'),
  };
}

export interface CallView {
  readonly coreParams: string;
  readonly coreArgs: string;
  readonly coreResult: string;
  /** The typed signature, with the parameters' names that `body` uses. */
  readonly shimSignature: string;
  readonly body: readonly string[];
}

export function callView(
  entry: FunctionEntry,
  direction: Direction,
  callee: string,
  names: Names,
  converters: GoConverters,
): CallView {
  const plan = planCall(entry, direction, { newLocal: names.locals() });
  return {
    coreParams: plan.coreParams.map(({ name, type }) => `${name} ${names.type(type)}`).join(', '),
    coreArgs: plan.coreParams.map(({ name }) => name).join(', '),
    coreResult: plan.coreResult ? ` ${names.type(plan.coreResult)}` : '',
    shimSignature: names.signature({ ...entry, params: plan.params }, '', ({ name }) => name),
    body: bodyOf(plan, {
      converters,
      moments: momentsOf(plan, converters),
      addressOf: ({ name }) => `addressOf(${name})`,
      call: (args) => `${callee}(${args.join(', ')})`,
      slots: (count) => [`slots := unsafe.Pointer(new([${count}]uint64))`],
      reserve: ({ name, size, align }) => [`${name} := allocate(${size}, ${align})`],
      receive: ({ name }, address) => [`${name} := pointerTo(${address})`],
      let: ({ name }, value) => `${name} := ${value}`,
      run: (value) => value,
      return: (value) => `return ${value}`,
    }),
  };
}
