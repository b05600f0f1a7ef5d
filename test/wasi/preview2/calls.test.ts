import { describe, expect, it } from 'vitest';
import { OutputCapture, WasiExit } from 'gims/wasi';
import { thrownBy } from '../../support/project.js';
import { Probe } from './probe.js';
import { casesOf } from './standard.js';

const HOUR = 3_600_000_000_000n;

describe('wasi:cli', () => {
  it('gives the arguments and the environment as they were written', () => {
    const probe = new Probe({ args: ['app', '\ufeffé'], env: { A: 'b=c', EMPTY: '' } });
    probe.call('environment.get-arguments');
    expect(probe.list(0, 8).map((at) => probe.text(at))).toEqual(['app', '\ufeffé']);
    probe.call('environment.get-environment');
    expect(probe.list(0, 16).flatMap((at) => [probe.text(at), probe.text(at + 8)])).toEqual([
      'A',
      'b=c',
      'EMPTY',
      '',
    ]);
  });

  it.each([
    'environment.initial-cwd',
    'terminal-stdin.get-terminal-stdin',
    'terminal-stdout.get-terminal-stdout',
  ])('has nothing for %s', (name) => {
    const probe = new Probe();
    probe.memory[0] = 1;
    probe.call(name);
    expect(probe.memory[0]).toBe(0);
  });

  it('exits', () => {
    const probe = new Probe();
    const exit = (name: string, code: number) => thrownBy(() => probe.call(name, code));
    expect([exit('exit.exit', 0), exit('exit.exit', 1), exit('exit.exit-with-code', 200)]).toEqual(
      [0, 1, 200].map((code) => new WasiExit(code)),
    );
  });
});

describe('wasi:io', () => {
  it('reads standard input from one place, through any number of streams', () => {
    const probe = new Probe({ stdin: { text: 'abcdefgh' } });
    const [first, second] = [probe.call('stdin.get-stdin'), probe.call('stdin.get-stdin')];
    expect([probe.read(first, 2n), probe.read(second, 0n), probe.read(second, 2n, 'read')]).toEqual([
      'ab',
      '',
      'cd',
    ]);
    probe.call('input-stream.drop', first);
    expect([probe.stream('input-stream.skip', second, 3n), probe.u64(8)]).toEqual(['ok', 3n]);
    expect([probe.read(second, -1n), probe.read(second), probe.read(second, 1n, 'read')]).toEqual([
      'h',
      '<closed>',
      '<closed>',
    ]);
  });

  it('writes, and splices, to the right stream', () => {
    const [stdout, stderr] = [new OutputCapture(), new OutputCapture()];
    const probe = new Probe({ stdin: { text: 'spliced' }, stdout, stderr });
    const [input, output, errors] = ['stdin', 'stdout', 'stderr'].map((name) =>
      probe.call(`${name}.get-${name}`),
    );
    expect([
      probe.stream('output-stream.write', output, 'a'),
      probe.stream('output-stream.blocking-write-and-flush', errors, 'b'),
      probe.stream('output-stream.write-zeroes', output, 2n),
      probe.stream('output-stream.blocking-flush', output),
      probe.stream('output-stream.splice', output, input, 3n),
      probe.u64(8),
      probe.stream('output-stream.blocking-splice', errors, input, -1n),
      probe.stream('output-stream.splice', output, input, 1n),
    ]).toEqual(['ok', 'ok', 'ok', 'ok', 'ok', 3n, 'ok', 'closed']);
    expect([stdout.text(), stderr.text()]).toEqual(['a\0\0spl', 'biced']);
  });

  it("lets a stream function keep the bytes, and passes its error to the guest's caller", () => {
    const kept: Uint8Array[] = [];
    const failure = new Error('full');
    const probe = new Probe({
      stdout: (chunk) => void kept.push(structuredClone(chunk, { transfer: [chunk.buffer as ArrayBuffer] })),
      stderr: () => {
        throw failure;
      },
    });
    expect(probe.stream('output-stream.write', probe.call('stdout.get-stdout'), 'hi')).toBe('ok');
    expect(kept).toEqual([Uint8Array.of(104, 105)]);
    expect(thrownBy(() => probe.call('output-stream.write', probe.call('stderr.get-stderr'), 'hi'))).toBe(
      failure,
    );
  });

  it('polls timers and streams together', () => {
    const probe = new Probe();
    const late = probe.call('monotonic-clock.subscribe-duration', HOUR);
    const past = probe.call('monotonic-clock.subscribe-instant', 0n);
    const input = probe.call('input-stream.subscribe', probe.call('stdin.get-stdin'));
    const output = probe.call('output-stream.subscribe', probe.call('stdout.get-stdout'));
    expect(probe.poll(late, past, input, late, output)).toEqual([1, 2, 4]);
    expect([late, past].map((pollable) => probe.call('pollable.ready', pollable))).toEqual([0, 1]);
  });

  it.each(['poll', 'block'])('waits in %s until the monotonic clock has reached the instant', (how) => {
    const probe = new Probe();
    const now = () => BigInt(probe.call('monotonic-clock.now'));
    const instant = now() + 20_000_001n;
    const soon = probe.call('monotonic-clock.subscribe-instant', instant);
    if (how === 'block') probe.call('pollable.block', soon);
    else expect(probe.poll(probe.call('monotonic-clock.subscribe-duration', HOUR), soon)).toEqual([1]);
    expect(now()).toBeGreaterThanOrEqual(instant);
  });

  it('refuses a handle that is dropped or of another type', () => {
    const probe = new Probe();
    const output = probe.call('stdout.get-stdout');
    expect(thrownBy(() => probe.read(output)).message).toMatch(/InputStream, which stands for OutputStream/);
    probe.call('output-stream.drop', output);
    expect(thrownBy(() => probe.call('output-stream.flush', output)).code).toBe('guest-value');
  });
});

it('wasi:clocks tells the time of day', () => {
  const probe = new Probe();
  const before = Date.now();
  probe.call('wall-clock.now');
  const ms = Number(probe.u64(0)) * 1000 + probe.u32(8) / 1e6;
  expect(ms >= before && ms <= Date.now()).toBe(true);
  probe.call('wall-clock.resolution');
  expect([probe.u64(0), probe.u32(8), probe.call('monotonic-clock.resolution')]).toEqual([0n, 1e6, 1000n]);
});

it.each(['random.get-random', 'insecure.get-insecure-random'])('%s fills all that is asked for', (prefix) => {
  const probe = new Probe();
  probe.call(`${prefix}-bytes`, 100_000n);
  const end = probe.u32(0) + 100_000;
  expect([probe.u32(4), new Set(probe.memory.subarray(end - 20_000, end)).size]).toEqual([100_000, 256]);
  expect(probe.call(`${prefix}-u64`)).not.toBe(probe.call(`${prefix}-u64`));
});

describe('the network', () => {
  it('has no sockets and no names', () => {
    const probe = new Probe();
    const network = probe.call('instance-network.instance-network');
    const errors = [
      () => probe.call('tcp-create-socket.create-tcp-socket', 0),
      () => probe.call('udp-create-socket.create-udp-socket', 1),
      () => probe.call('ip-name-lookup.resolve-addresses', network, 'name.invalid'),
    ].map((call) => (call(), probe.memory[0] === 1 && casesOf('sockets', 'error-code')[probe.memory[4]]));
    expect(errors).toEqual(Array(3).fill('access-denied'));
  });

  it('lets a guest build a request, and then denies it', () => {
    const probe = new Probe();
    const change = (...args: Parameters<Probe['call']>) => {
      probe.call(...args);
      return probe.memory[0] === 0 ? 'ok' : casesOf('http', 'header-error')[probe.memory[1]];
    };
    const fields = probe.call('fields.new');
    expect([
      change('fields.append', fields, 'Accept', 'a'),
      change('fields.append', fields, 'accept', 'b'),
      change('fields.append', fields, 'Gone', 'c'),
      change('fields.delete', fields, 'gone'),
      change('fields.append', fields, 'two words', 'd'),
      change('fields.append', fields, 'Split', 'e\r\nf'),
    ]).toEqual(['ok', 'ok', 'ok', 'ok', 'invalid-syntax', 'invalid-syntax']);

    const request = probe.call('outgoing-request.new', fields);
    const headers = probe.call('outgoing-request.headers', request);
    expect(change('fields.delete', headers, 'accept')).toBe('immutable');
    probe.call('fields.entries', headers);
    expect(probe.list(0, 16).map((at) => `${probe.text(at)}: ${probe.text(at + 8)}`)).toEqual([
      'Accept: a',
      'accept: b',
    ]);
    expect(probe.call('outgoing-request.set-authority', request, 1, 'name.invalid')).toBe(0);
    probe.call('outgoing-request.authority', request);
    expect(probe.text(4)).toBe('name.invalid');

    probe.call('outgoing-request.body', request);
    probe.call('outgoing-body.write', probe.u32(4));
    expect(probe.stream('output-stream.write', probe.u32(4), 'body')).toBe('ok');
    probe.call('outgoing-request.body', request);
    expect(probe.memory[0]).toBe(1);

    probe.call('outgoing-handler.handle', request, 1, probe.call('request-options.new'));
    expect([probe.memory[0], casesOf('http', 'error-code')[probe.memory[8]]]).toEqual([
      1,
      'HTTP-request-denied',
    ]);
  });
});
