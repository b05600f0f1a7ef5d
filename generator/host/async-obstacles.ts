import type { Diagnostic } from '../../spec/diagnostics.js';
import type { Contract } from '../../spec/model.js';
import { isMember } from '../../spec/resources.js';
import { functionsOf } from '../../spec/types.js';
import { keyOf } from './names.js';

/** What asynchronous bindings cannot be written for. */
export function asyncObstacles(contract: Contract): Diagnostic[] {
  return functionsOf(contract)
    .filter(isMember)
    .filter((entry) => entry.member.role === 'method' && keyOf(entry) === 'then')
    .map(({ place }) => ({
      severity: 'error',
      message: 'JavaScript takes an object with a method `then` for a promise, so --async cannot pass one',
      place,
      hint: 'rename the method',
    }));
}
