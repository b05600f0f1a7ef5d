// The function that carries each call. Scratch memory is released as soon as its values have been copied out.
import type { Direction, FunctionEntry } from '../../../spec/model.js';
import { quote } from '../../text.js';
import { when } from '../shared/calls.js';
import type { Converters } from '../shared/converters.js';
import { SLOT_SIZE } from '../shared/locations.js';
import { hasLoans } from '../shared/managed/resources.js';
import { callView, type CallView } from '../shared/managed/views.js';
import { planCall } from '../shared/plan.js';
import { localNames, type Names } from './names.js';

export function callOf(
  entry: FunctionEntry,
  direction: Direction,
  callee: string,
  names: Names,
  walk: Converters,
): CallView & { postReturn: string | undefined } {
  const plan = planCall(entry, direction, { newLocal: localNames() });
  const release = when(plan.signature.needs, 'release();');
  const view = callView(plan, callee, names, walk, {
    moments: {
      argumentsRead: release,
      exportReturned: when(hasLoans(plan), '$handles.endBorrows();'),
      importFinished: [...when(hasLoans(plan), '$handles.endLoans();'), ...release],
    },
    addressOf: ({ name }) => `u32(${name})`,
    slots(count, mustBeZero) {
      const slots = walk.use('slots');
      return mustBeZero ? [`memory.fill(${slots}, 0, ${count * SLOT_SIZE});`] : [];
    },
    reserve: ({ name, size, align }) => [`const ${name} = ${walk.use('allocate')}(${size}, ${align});`],
    receive: ({ name, address }) => [`const ${name} = usize(${address});`],
    let: ({ name }, value) => `const ${name} = ${value};`,
  });
  return { ...view, postReturn: plan.postReturn && quote(plan.postReturn) };
}
