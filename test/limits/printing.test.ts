import { inspect } from 'node:util';
import { Module, Store } from 'gims';
import { describe, expect, it } from 'vitest';
import { assemble } from '../support/count-instructions.js';
import { thrownBy } from '../support/project.js';
import { guest, HOSTS, SPIN } from './hosts.js';

const NAME = String.raw`(@name "evil\1b[2J\07\u{202e}\0aforged line")`;

function expectPrintable(error: unknown) {
  const printed = inspect(error, { depth: 9 });
  expect(printed).toContain(String.raw`evil\u{1b}[2J\u{7}\u{202e}\u{a}forged line`);
  expect(printed.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Bidi_Control}]/u);
}

describe.each(HOSTS)("a guest's function names are printable through %s", (_, start) => {
  const fail = () => {
    throw new Error('refused', { cause: new Error('because') });
  };
  it.each([
    ['a trap', 'unreachable', {}],
    ['out-of-gas', 'call $spin', { gas: 100 }],
    ["the host's own error", 'call $visit', {}],
  ])('in %s', async (_, body, limits) => {
    const bytes = await guest('call $evil i32.const 0', `${SPIN} (func $evil ${NAME} ${body})`);
    expectPrintable(thrownBy(start(bytes, limits, fail).run));
  });
});

it("and in the engine's complaint about a module", async () => {
  const bytes = await assemble(`(module (func ${NAME} i32.add))`);
  expectPrintable(thrownBy(() => new Module(new Store(), bytes)));
});

it("a host's own message stays as it is", async () => {
  const message = '\u001b[31mred\n    at the start';
  const { run } = HOSTS[0][1](await guest('call $visit i32.const 0'), {}, () => {
    throw new Error(message);
  });
  expect(thrownBy(run).stack).toContain(`Error: ${message}\n    at `);
});

it('a very long name is cut short', async () => {
  const bytes = await guest(
    'call $long i32.const 0',
    `(func $long (@name "${'x'.repeat(50_000)}") unreachable)`,
  );
  const printed = inspect(thrownBy(HOSTS[0][1](bytes, {}).run));
  expect(printed).toContain('xxx…');
  expect(printed.length).toBeLessThan(10_000);
});
