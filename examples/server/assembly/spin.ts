// AssemblyScript. A faulty plug-in, which computes for ever.
import { Reply, Store } from './gims';

export function handle(method: string, path: string, body: string, store: Store): Reply {
  let odd: u32 = 1;
  while (odd != 0) odd += 2;
  return { status: 200, body: 'an odd number was zero' };
}
