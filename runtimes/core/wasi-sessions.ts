import type { CallState } from './call-state.js';
import type { WasiFunction, WasiHost, WasiProvider, WasiSession } from './wasi-provider.js';

/** One instance's WASI. A session is opened when the instance first imports from its provider. */
export class WasiSessions {
  readonly #host: WasiHost;
  readonly #sessions = new Map<WasiProvider, WasiSession>();

  constructor(calls: CallState, memory: WasiHost['memory']) {
    this.#host = { memory, remainingMs: () => calls.remainingMs() };
  }

  functionFor(
    provider: WasiProvider,
    { module, name }: { module: string; name: string },
  ): WasiFunction | undefined {
    const session = this.#sessions.get(provider) ?? provider.open(this.#host);
    this.#sessions.set(provider, session);
    return session.get(module, name);
  }

  close(): void {
    for (const session of this.#sessions.values()) session.close();
  }
}
