import type {
  WasiFunction,
  WasiHost,
  WasiImporter,
  WasiProvider,
  WasiSession,
} from '../core/wasi-provider.js';
import type { Importer } from './func.js';

/** One instance's WASI. A session is opened when the instance first imports from its provider. */
export class WasiSessions {
  readonly #host: WasiHost;
  readonly #importer: WasiImporter;
  readonly #sessions = new Map<WasiProvider, WasiSession>();

  constructor(importer: Importer) {
    const { calls, limits } = importer.owner.budget;
    const memory: WasiHost['memory'] = () => importer.memory()?.raw();
    this.#host = { memory, remainingMs: () => calls.remainingMs() };
    this.#importer = {
      calls,
      limits,
      get memory() {
        return memory();
      },
      get realloc() {
        const allocator = importer.allocator?.();
        return allocator && ((...args: number[]) => allocator.call(...args) as number);
      },
    };
    importer.owner.onClose(() => this.#sessions.forEach((session) => session.close()));
  }

  functionFor(
    provider: WasiProvider,
    { module, name }: { module: string; name: string },
  ): WasiFunction | undefined {
    const session = this.#sessions.get(provider) ?? provider.open(this.#host);
    this.#sessions.set(provider, session);
    return session.get(module, name, this.#importer);
  }
}
