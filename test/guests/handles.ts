// For the languages in which nothing stops an author from keeping a handle after it has ended.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { contractFile, guestProject } from '../conformance/guests/project.js';
import { thrownBy } from '../support/project.js';

/** A guest opens another file before it uses one that has ended, so that the index stands for that other file. */
const CONTRACT = `name: careless
imports:
  files:
    File: { resource: { constructor: { params: { id: u32 } }, methods: { id: { result: u32 } } } }
    consume: { params: { file: File } }
    compare: { params: { lent: borrow<File>, owned: File } }
    tag: { params: { tags: 'tuple<borrow<File>, map<u32, u32>>' } }
    show: { params: { notes: list<borrow<Note>> } }
exports:
  Note: { resource: { methods: { id: { result: u32 } } } }
  use_dropped: {}
  use_handed_over: {}
  keep_borrow: { params: { files: list<borrow<File>> } }
  use_kept: {}
  hand_over_borrow: { params: { file: borrow<File> } }
  lend_and_hand_over: {}
  drop_again: { doc: Drops what it does not own in every way. Returns the id of a new file., params: { lent: borrow<File> }, result: u32 }
  early: { doc: Returns a file that was opened as the guest started., result: File, optional: true }
  run: { doc: Runs a case that only one language has., params: { name: string }, result: string }`;

/** Writes `source` over the starter. Returns the project, and a way to start what is built from it. */
export async function carelessGuest(language: string, starter: string, source: string) {
  const { out, project, bindings } = await guestProject(contractFile(CONTRACT), language);
  writeFileSync(join(project, starter), source);
  const start = (compiled: unknown, options?: object) => {
    const events: string[] = [];
    class File {
      constructor(readonly number: number) {}
      id() {
        events.push(`read ${this.number}`);
        return this.number;
      }
      [Symbol.dispose]() {
        events.push(`disposed of ${this.number}`);
      }
    }
    const files = { File, consume() {}, compare() {}, tag() {}, show() {} };
    return { exports: bindings.loadSync(compiled, { files }, options).exports, File, events };
  };
  return { out, project, bindings, start };
}

export type Careless = ReturnType<Awaited<ReturnType<typeof carelessGuest>>['start']>;

const MISUSES = {
  dropped: ({ exports }: Careless) => exports.useDropped(),
  'handed over': ({ exports }: Careless) => exports.useHandedOver(),
  'borrowed in an earlier call'({ exports, File }: Careless) {
    exports.keepBorrow([new File(1)]);
    exports.useKept();
  },
  'borrowed, to hand it over': ({ exports, File }: Careless) => exports.handOverBorrow(new File(1)),
  'lent to the same call, to hand it over': ({ exports }: Careless) => exports.lendAndHandOver(),
};

/** `messages` holds what each misuse must say, and `explain` finds that for the error. */
export function itRefusesMisuse(
  start: () => Careless,
  explain: (error: Error & { code?: string }) => string,
  messages: Record<keyof typeof MISUSES, string>,
) {
  it.each(Object.entries(MISUSES))(
    'fails, and reaches no object, if it uses one that was %s',
    (name, misuse) => {
      const guest = start();
      expect(explain(thrownBy(() => misuse(guest)))).toContain(messages[name]);
      expect(guest.events.filter((event) => event.startsWith('read'))).toEqual([]);
    },
  );

  it('does nothing when it drops an object that it does not own', () => {
    const { exports, File, events } = start();
    expect(exports.dropAgain(new File(9))).toBe(3);
    expect(events).toEqual(['disposed of 1', 'read 9', 'read 3']);
  });

  it('makes an object as it starts, and returns it from an optional export', () => {
    expect(start().exports.early().id()).toBe(7);
  });
}
