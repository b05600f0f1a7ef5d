// AssemblyScript. Keeps a note under each path. To a guest, the store's methods are ordinary calls.
import { Reply, Store } from './gims';

export function handle(method: string, path: string, body: string, store: Store): Reply {
  if (method == 'PUT') {
    store.set(path, body);
    return { status: 200, body: 'saved' };
  }
  const note = store.get(path);
  return note === null ? { status: 404, body: 'no such note' } : { status: 200, body: note };
}
