import { describe, expect, it } from 'vitest';
import { scratch, thrownBy } from '../../support/project.js';
import { Probe } from './probe.js';

const MIB = 1 << 20;
const FOREVER = -1n;

describe('WASI 0.2 bounds', () => {
  it('descriptors, with listings and the files that only a stream keeps open', () => {
    const probe = new Probe({
      directories: [{ host: scratch({ file: '' }), guest: '/' }],
      maxDescriptors: 6,
    });
    const root = probe.preopens()['/'];
    const file = probe.handleFrom('open-at', root, 0, 'file', 0, 1);
    const stream = probe.handleFrom('read-via-stream', file, 0n);
    probe.call('descriptor.drop', file);
    const listing = probe.handleFrom('read-directory', root);
    const more = () => [probe.file('open-at', root, 0, 'file', 0, 1), probe.file('read-directory', root)];
    expect(more()).toEqual(['insufficient-memory', 'insufficient-memory']);
    probe.call('input-stream.drop', stream);
    probe.call('directory-entry-stream.drop', listing);
    expect(more()).toEqual(['ok', 'ok']);
  });

  it('handles', () => {
    const probe = new Probe({}, { maxHandles: 2 });
    for (let round = 0; round < 5; round++) probe.call('output-stream.drop', probe.call('stdout.get-stdout'));
    probe.call('input-stream.subscribe', probe.call('stdin.get-stdin'));
    expect(thrownBy(() => probe.call('stdout.get-stdout')).message).toMatch(/maxHandles \(2\)/);
  });

  it.each([
    [{}, 16 * MIB],
    [{ maxValueBytes: 1000 }, 1000],
  ])('one read, under the limits %j', (limits, most) => {
    const directories = [{ host: scratch({ file: new Uint8Array(17 * MIB) }), guest: '/' }];
    const probe = new Probe({ directories }, limits);
    const file = probe.handleFrom('open-at', probe.preopens()['/'], 0, 'file', 0, 1);
    expect([probe.file('read', file, FOREVER, 0n), probe.u32(8), probe.memory[12]]).toEqual(['ok', most, 0]);
    const stream = probe.handleFrom('read-via-stream', file, 0n);
    expect([probe.stream('input-stream.read', stream, FOREVER), probe.u32(8)]).toEqual(['ok', most]);
  });

  it('one write, and random bytes', () => {
    const probe = new Probe({}, { maxValueBytes: 1000 });
    const output = probe.call('stdout.get-stdout');
    expect([probe.stream('output-stream.check-write', output), probe.u64(8)]).toEqual(['ok', BigInt(MIB)]);
    expect(probe.stream('output-stream.write-zeroes', output, BigInt(MIB))).toBe('ok');
    probe.call('random.get-random-bytes', 1000n);
    const calls = [
      () => probe.call('output-stream.write-zeroes', output, BigInt(MIB + 1)),
      () => probe.call('output-stream.write', output, new Uint8Array(1001)),
      () => probe.call('random.get-random-bytes', 1001n),
      () => new Probe({}, { maxValueBytes: 2 ** 50 }).call('insecure.get-insecure-random-bytes', 2n ** 40n),
    ];
    expect(calls.map((call) => thrownBy(call).code)).toEqual(['guest-value', 'limit', 'limit', 'limit']);
  });

  it('the things in a poll', () => {
    const probe = new Probe();
    const ready = probe.call('monotonic-clock.subscribe-duration', 0n);
    const poll = (count: number) => probe.poll(...Array(count).fill(ready));
    expect(poll(4096)).toHaveLength(4096);
    expect([0, 4097].map((count) => thrownBy(() => poll(count)).code)).toEqual(['guest-value', 'limit']);
  });

  it('a wait, by the deadline', () => {
    const probe = new Probe({}, { timeoutMs: 300 });
    const never = probe.call('monotonic-clock.subscribe-duration', FOREVER);
    const waits = [() => probe.call('pollable.block', never), () => probe.poll(never)];
    expect(waits.map((wait) => thrownBy(wait).code)).toEqual(['timeout', 'timeout']);
  });

  it('what HTTP messages hold together, and gives that back when they end', () => {
    const probe = new Probe();
    const text = 'x'.repeat(30_000);
    const newRequest = () => {
      const fields = probe.call('fields.new');
      probe.call('fields.append', fields, 'name', text);
      const request = probe.call('outgoing-request.new', fields);
      probe.call('outgoing-request.set-path-with-query', request, 1, text);
      return request;
    };
    for (let round = 0; round < 200; round++) {
      probe.call('outgoing-request.drop', newRequest());
      probe.call('outgoing-handler.handle', newRequest(), 0, 0);
    }
    for (let count = 0; count < 69; count++) newRequest();
    expect(thrownBy(newRequest)).toMatchObject({
      code: 'limit',
      message: expect.stringContaining('HTTP messages'),
    });
  });
});
