import { RIGHT } from '../constants.js';
import { errnoOf, fail } from '../errno.js';
import { readClock } from '../time.js';
import { MAX_SUBSCRIPTIONS, pausesUntil, waitUntil } from '../waiting.js';
import { call, type Guest } from './call.js';

const CLOCK = 0;
const READABLE = 1;
const WRITABLE = 2;
const ABSOLUTE_TIME = 1;
const EVENT_BYTES = 32;

interface Subscription {
  readonly userdata: bigint;
  readonly type: number;
  /** When a clock fires, by `performance.now()`. */
  readonly dueMs?: number;
  /** A byte count once it has fired. Throws an `Errno` if it cannot. */
  ready(): number | undefined;
}

interface Event {
  readonly subscription: Subscription;
  readonly errno: number;
  readonly bytes: number;
}

function clockSubscription(guest: Guest, view: DataView): Pick<Subscription, 'dueMs' | 'ready'> {
  // `wasi_unstable` has an identifier before the clock's fields.
  const start = guest.unstable ? 24 : 16;
  const timeout = view.getBigUint64(start + 8, true);
  const now = readClock(view.getUint32(start, true), guest.startedMs);
  const wait = view.getUint16(start + 24, true) & ABSOLUTE_TIME ? timeout - now : timeout;
  const dueMs = performance.now() + Number(wait) / 1e6;
  return { dueMs, ready: () => (performance.now() >= dueMs ? 0 : undefined) };
}

function readSubscription(guest: Guest, view: DataView): Subscription {
  const userdata = view.getBigUint64(0, true);
  const type = view.getUint8(8);
  if (type === CLOCK) return { userdata, type, ...clockSubscription(guest, view) };
  if (type > WRITABLE) fail('inval');
  const fd = view.getUint32(16, true);
  const ready = (): number | undefined => {
    const descriptor = guest.descriptors.get(fd).require(type === READABLE ? RIGHT.read : RIGHT.write);
    return type === READABLE ? descriptor.available?.() : 0;
  };
  return { userdata, type, ready };
}

function eventOf(subscription: Subscription): Event | [] {
  let bytes: number | undefined;
  const errno = errnoOf(() => (bytes = subscription.ready()));
  return errno === 0 && bytes === undefined ? [] : { subscription, errno, bytes: bytes ?? 0 };
}

function writeEvents({ memory }: Guest, output: number, events: Event[]): void {
  for (const [index, { subscription, errno, bytes }] of events.entries()) {
    const view = memory.blank(output + index * EVENT_BYTES, EVENT_BYTES);
    view.setBigUint64(0, subscription.userdata, true);
    view.setUint16(8, errno, true);
    view.setUint8(10, subscription.type);
    view.setBigUint64(16, BigInt(bytes), true);
  }
}

export const pollCalls = {
  poll_oneoff: call('iiii', (guest, input, output, count, countOut) => {
    const { memory } = guest;
    if (count === 0 || count > MAX_SUBSCRIPTIONS) fail('inval');
    memory.check(output, count * EVENT_BYTES);
    memory.check(countOut, 4);
    const size = guest.unstable ? 56 : 48;
    const subscriptions = Array.from({ length: count }, (_, index) =>
      readSubscription(guest, memory.view(input + index * size, size)),
    );
    const reportEvents = (): boolean => {
      const events = subscriptions.flatMap(eventOf);
      if (events.length === 0) return false;
      writeEvents(guest, output, events);
      memory.setU32(countOut, events.length);
      return true;
    };
    return waitUntil(guest.host, reportEvents, pausesUntil(subscriptions.map(({ dueMs }) => dueMs)));
  }),
};
