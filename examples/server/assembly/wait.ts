// AssemblyScript. A faulty plug-in, which waits for a key that nobody sets.
import { Reply, Store } from './gims';

export function handle(method: string, path: string, body: string, store: Store): Reply {
  return { status: 200, body: store.waitFor(path) };
}
