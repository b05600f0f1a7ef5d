// The loading thread's end of a worker: it makes a call there, and answers the guest's imports meanwhile.
import type { Guest } from '../../abi/guest.js';
import { GimsError } from '../../core/errors.js';
import { messageOf } from '../../core/text.js';
import { nextTask, SLICE_MS } from '../timers.js';
import { turnsOf, type Runner, type Turns } from '../turns.js';
import { toError } from './failure.js';
import { Mailbox } from './mailbox.js';
import type { Answer, Call, FromWorker, Question, Start } from './messages.js';
import { cannotStart, startThread, type Listener, type Thread, type WorkerFile } from './thread.js';

export class RemoteGuest implements Runner, Listener {
  gasUsed = 0;
  readonly #guest: Guest;
  readonly #turns: Turns;
  readonly #answer: (question: Question) => unknown;
  readonly #thread: Thread;
  readonly #mailbox: Mailbox;
  #awaited: { resolve(message: FromWorker): void; reject(error: unknown): void } | undefined;
  #death: { readonly reason: unknown } | undefined;

  /** `answer` is the host's side of an import, and may return a `Pending`. */
  constructor(
    guest: Guest,
    file: WorkerFile,
    url: string | URL | undefined,
    answer: (question: Question) => unknown,
  ) {
    this.#guest = guest;
    this.#turns = turnsOf(guest);
    this.#answer = answer;
    this.#thread = startThread(file, url, this);
    this.#mailbox = new Mailbox();
    this.#turns.runner = this;
  }

  /** Waits for the worker's script to load, which is no part of the guest's time. */
  async ready(stamp: string): Promise<void> {
    const first = await this.#nextMessage().catch((): undefined => undefined);
    if (first?.kind === 'ready' && first.stamp === stamp) return;
    this.#thread.end();
    throw cannotStart(first ? 'it was not generated together with these bindings' : this.#death?.reason);
  }

  start(message: Omit<Start, 'kind' | 'mailbox'>): Promise<unknown> {
    return this.call({ ...message, kind: 'start', mailbox: this.#mailbox.buffer });
  }

  async call(message: Start | Call): Promise<unknown> {
    this.gasUsed = 0;
    this.#thread.keepAlive(true);
    this.#thread.post(message);
    let gaveWayAt = performance.now();
    for (;;) {
      const reply = await this.#turns.wait(this.#nextMessage(), (next) => next);
      if (reply.kind === 'outcome') {
        this.gasUsed = reply.gasUsed;
        // The worker has already explained the error.
        if (reply.failure) throw this.#guest.abort(toError(reply.failure));
        return reply.value;
      }
      if (reply.kind === 'more') this.#mailbox.sendMore();
      else if (reply.kind !== 'ready') {
        const answer = await this.#runImport(reply);
        // Node takes up to a thousand messages in one turn, if each is there before the last has been dealt with.
        if (performance.now() - gaveWayAt > SLICE_MS) {
          await nextTask();
          gaveWayAt = performance.now();
        }
        this.#mailbox.send(answer);
      }
    }
  }

  afterTurn(hasEnded: boolean): void {
    if (hasEnded) this.#thread.end();
    else this.#thread.keepAlive(false);
  }

  onMessage(message: FromWorker): void {
    this.#awaited?.resolve(message);
  }

  onDeath(reason: unknown): void {
    this.#death ??= { reason };
    this.#awaited?.reject(this.#deathError());
  }

  #nextMessage(): Promise<FromWorker> {
    return new Promise((resolve, reject) => {
      this.#awaited = { resolve, reject };
      if (this.#death) reject(this.#deathError());
    });
  }

  #deathError(): GimsError {
    const cause = this.#death?.reason;
    const reason = typeof cause === 'string' ? cause : messageOf(cause);
    return new GimsError('trap', `the guest's worker died: ${reason}`, { cause });
  }

  /** The guest unwinds from a failed import as it would on this thread, so that it uses the same gas. */
  async #runImport(question: Question): Promise<Answer> {
    try {
      return { value: await this.#turns.finishImport(this.#turns.callImport(this.#answer, [question])) };
    } catch {
      return { hasFailed: true };
    }
  }
}
