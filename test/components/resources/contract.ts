// The part of the resources contract that WIT can express, for the hosts and guests of other projects.
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { contractFile } from '../../conformance/guests/project.js';
import { RESOURCES_CONTRACT } from '../../conformance/resources.js';

/** WIT cannot pass a guest's resource to an import. */
export const BEYOND_WIT = ['passes its own objects to imports'];

/** Returns the contract's path. A guest of the whole contract fits it too. */
export function contractWithinWit(exportsLeftOut: string[] = []) {
  const contract = parse(readFileSync(RESOURCES_CONTRACT, 'utf8'));
  for (const name of ['send_counter', 'send_parcels', 'send_lent', ...exportsLeftOut])
    delete contract.exports[name];
  // Such a guest still imports these, though nothing calls them now. Only their core signatures stay.
  contract.imports.back = {
    echo_counter: { params: { counter: 'u32' }, result: 'u32', fingerprint: false },
    echo_parcels: { params: { parcels: 'bytes' }, result: 'bytes', fingerprint: false },
    show_counter: { params: { counter: 'u32' }, fingerprint: false },
  };
  return contractFile(JSON.stringify(contract));
}
