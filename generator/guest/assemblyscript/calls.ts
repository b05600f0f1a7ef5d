// The function that carries each call. Scratch memory is released as soon as its values have been copied out.
import type { Direction, FunctionEntry } from '../../../spec/model.js';
import { bodyOf, when } from '../shared/calls.js';
import type { Converters } from '../shared/converters.js';
import { SLOT_SIZE } from '../shared/locations.js';
import { planCall, type Plan } from '../shared/plan.js';
import { localNames } from './names.js';

export interface Call {
  readonly plan: Plan;
  /** `(textAddress: u32, textCount: u32): u32`. */
  readonly coreSignature: string;
  readonly body: readonly string[];
}

export function callOf(entry: FunctionEntry, direction: Direction, callee: string, walk: Converters): Call {
  const plan = planCall(entry, direction, { newLocal: localNames() });
  const release = when(plan.signature.needs, 'release();');
  const body = bodyOf(plan, walk, {
    moments: { argumentsRead: release, importFinished: release },
    addressOf: ({ name }) => `u32(${name})`,
    call: (args) => `${callee}(${args.join(', ')})`,
    slots(count, mustBeZero) {
      const slots = walk.use('slots');
      return mustBeZero ? [`memory.fill(${slots}, 0, ${count * SLOT_SIZE});`] : [];
    },
    reserve: ({ name, size, align }) => [`const ${name} = ${walk.use('allocate')}(${size}, ${align});`],
    receive: ({ name, address }) => [`const ${name} = usize(${address});`],
    dropLoan: () => {
      throw new Error('PENDING: handles');
    },
    dropNotedLoans: () => {
      throw new Error('PENDING: handles');
    },
    let: ({ name }, value) => `const ${name} = ${value};`,
  });
  const params = plan.coreParams.map(({ name, type }) => `${name}: ${type.kind}`);
  return { plan, body, coreSignature: `(${params.join(', ')}): ${plan.coreResult?.kind ?? 'void'}` };
}
