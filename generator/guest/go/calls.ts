// The function that carries each call. A goroutine holds scratch memory for as long as it has values there.
import { layoutOf } from '../../../spec/layout.js';
import type { Direction, FunctionEntry } from '../../../spec/model.js';
import { camelCase } from '../../../spec/names.js';
import { isHandle, reachableTypes } from '../../../spec/types.js';
import { when, type CallSyntax } from '../shared/calls.js';
import type { Converters } from '../shared/converters.js';
import { hasLoans } from '../shared/managed/resources.js';
import { callView, type CallView } from '../shared/managed/views.js';
import { planCall, type Plan } from '../shared/plan.js';
import { holdsBorrows, withoutSelf } from '../shared/resources.js';
import { UniqueNames } from '../shared/unique-names.js';
import type { Names } from './names.js';

function momentsOf(plan: Plan, walk: Converters): CallSyntax['moments'] {
  const { entry, direction, signature } = plan;
  // What is lent to an import stays lent until the hold on scratch memory ends.
  const lends = direction === 'import' && entry.params.some(({ type }) => holdsBorrows(type));
  const usesScratch = signature.needs !== undefined || lends;
  const resultUsesScratch = signature.resultInMemory || (entry.result && layoutOf(entry.result).hasPointers);
  // Only writing a variant or a handle can fail, and the author may recover from that.
  const written = reachableTypes(entry.params.map(({ type }) => type));
  const mayPanic = written.some((type) => type.kind === 'variant' || isHandle(type));
  if (usesScratch) walk.use('hold');
  if (resultUsesScratch && direction === 'export') walk.use('handOver');
  return {
    exportEntered: when(usesScratch, 'hold()'),
    argumentsRead: when(usesScratch, 'release()'),
    exportReturned: [...when(hasLoans(plan), 'endBorrows()'), ...when(resultUsesScratch, 'hold()')],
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
): CallView {
  const locals = new UniqueNames([], names.internal);
  const plan = planCall(entry, direction, { newLocal: (wanted) => locals.claim(camelCase(wanted)) });
  const outerSignature = names.signature(entry, 'gims.');
  const more = {
    outerSignature,
    usesGlueTypes: outerSignature !== names.signature(entry),
    // For an optional export, whose shim takes the author's function first.
    moreCoreParams: plan.coreParams.map(({ name, type }) => `, ${name} ${names.type(type)}`).join(''),
    moreCoreArgs: plan.coreParams.map(({ name }) => `, ${name}`).join(''),
    coreResult: plan.coreResult ? ` ${names.type(plan.coreResult)}` : '',
    // For a method of the host's, whose `self` is its receiver.
    receiver: plan.params[0]?.name,
    shimSignature: names.exactSignature({ params: withoutSelf(entry, plan.params), result: entry.result }),
  };
  return {
    ...callView(plan, callee, names, walk, {
      moments: momentsOf(plan, walk),
      addressOf: ({ name }) => `addressOf(${name})`,
      slots: (count) => [`slots := unsafe.Pointer(new([${count}]uint64))`],
      reserve: ({ name, size, align }) => [`${name} := allocate(${size}, ${align})`],
      receive: ({ name, address }) => [`${name} := pointerTo(${address})`],
      let: ({ name }, value) => `${name} := ${value}`,
    }),
    ...more,
  };
}
