import type { Contract } from '../../spec/model.js';
import { InputError } from '../support/command.js';
import { coreModuleIn, findMisbuild, useIn, type Use } from '../support/misbuilt.js';
import { memberOf, type GivenImports } from './imports-file.js';
import type { Call } from './request.js';

/** Stops before the run, if the way in which the module was built dooms it. */
export async function refuseMisbuilt(
  bytes: Uint8Array,
  contract: Contract | undefined,
  call: Call | undefined,
  given: GivenImports,
): Promise<void> {
  const info = coreModuleIn(bytes);
  if (!info) return;
  let use: Use = {
    supplies: ({ module, name }) => memberOf(given, module, name) !== undefined,
    calls: call ? [call.name] : [],
  };
  if (contract && call) {
    const { describeContract } = await import('../../generator/host/descriptor.js');
    const { planLink } = await import('../../runtimes/abi/link.js');
    use = useIn(planLink(describeContract(contract), info));
  }
  const cause = findMisbuild(info, use);
  if (cause !== undefined) throw new InputError(cause);
}
