import { components } from 'gims/components';
import { describe, expect, it } from 'vitest';
import { mustRun, thrownBy } from '../support/project.js';
import { describeWith, tool } from '../support/toolchains.js';
import { bindingsOf, failure, generateSample, moduleOf } from './support.js';

const CONTRACT = `
imports: { env: { ping: {} } }
exports: { crash: {}, spin: {}, relay: {}, take: { params: { text: string } } }`;

const { loadSync } = await bindingsOf(CONTRACT);

const escaped = (text: string | Uint8Array) => Buffer.from(text).toString('hex').replace(/../g, '\\$&');

const TELLS = `(i32.const 8)`;

/** A guest whose `gims-failure` has `body`. The address 8 holds the pointer and length of `text`. */
function guestThat(body: string, text: string | Uint8Array = 'a.c:1: out of cheese', more = '') {
  const pair = new Uint8Array(Uint32Array.of(16, Buffer.from(text).length).buffer);
  return moduleOf(`
    (import "env" "ping" (func $ping))
    (memory (export "memory") 1)
    (tag $own)
    (data (i32.const 8) "${escaped(pair)}${escaped(text)}")
    (func $crash (export "crash") (unreachable))
    (func (export "spin") (loop (br 0)))
    (func (export "relay") (call $ping))
    (func (export "take") (param i32 i32))
    (func (export "cabi_realloc") (param i32 i32 i32 i32) (result i32) (unreachable))
    (func $tell (export "gims-failure") (result i32) ${body})
    ${more}`);
}

const QUIET = { env: { ping() {} } };

async function crash(guest: Promise<Uint8Array>, options = {}) {
  const plugin = loadSync(await guest, QUIET, options);
  return thrownBy(() => plugin.exports.crash());
}

const ENGINE_WORDS = 'crash: the guest trapped: unreachable';
const OWN_WORDS = 'crash: the guest trapped: a.c:1: out of cheese';

const MISBEHAVIOURS = {
  traps: '(unreachable)',
  throws: '(throw $own)',
  'overflows the stack': '(call $tell)',
  'returns an address outside memory': '(i32.const -4)',
  'returns a pair that memory ends in': '(i32.const 65532)',
  'points outside memory': `(i32.store (i32.const 8) (i32.const 65530)) ${TELLS}`,
  'has nothing to say': '(i32.const 0)',
  'calls an import': `(call $ping) ${TELLS}`,
};
const LOOPS = `(loop (br 0)) ${TELLS}`;
const PESTERS = `(loop (try (do (call $ping)) (catch_all)) (br 0)) ${TELLS}`;
const COUNTS_DOWN = `(local $left i32) (local.set $left (i32.const 20000000))
  (loop (br_if 0 (local.tee $left (i32.sub (local.get $left) (i32.const 1))))) ${TELLS}`;

describe("a guest's own account of its trap", () => {
  it.each([{}, { gas: 1000 }, { timeoutMs: 10_000 }])('is in the error, under %j', async (options) => {
    const plugin = loadSync(await guestThat(TELLS), QUIET, options);
    const error = thrownBy(() => plugin.exports.crash());
    expect(error).toMatchObject({ code: 'trap', message: OWN_WORDS });
    expect(error.cause).toBeInstanceOf(WebAssembly.RuntimeError);
    expect(thrownBy(() => plugin.exports.crash())).toMatchObject(failure('poisoned', 'out of cheese'));
  });

  it('is asked for after a trap in the allocator, or in start-up', async () => {
    const plugin = loadSync(await guestThat(TELLS), QUIET);
    expect(thrownBy(() => plugin.exports.take('text')).message).toBe(
      'take, in cabi_realloc: the guest trapped: a.c:1: out of cheese',
    );
    const failsToStart = await guestThat(TELLS, 'no start', '(export "_initialize" (func $crash))');
    expect(thrownBy(() => loadSync(failsToStart, QUIET)).message).toBe(
      'start-up: the guest trapped: no start',
    );
  });

  it("is not asked for after a limit or an import's exception", async () => {
    const guest = await guestThat(LOOPS);
    expect(thrownBy(() => loadSync(guest, QUIET, { gas: 1000 }).exports.spin()).code).toBe('out-of-gas');
    const own = new Error("the host's");
    const ping = () => {
      throw own;
    };
    expect(thrownBy(() => loadSync(guest, { env: { ping } }).exports.relay())).toBe(own);
  });

  it('is one printable line', async () => {
    const text = Buffer.concat([Buffer.from('one\n  two \x1b[2J\u202e'), Buffer.of(0xff), Buffer.from('\n')]);
    expect((await crash(guestThat(TELLS, text))).message).toBe(
      'crash: the guest trapped: one two \\u{1b}[2J\\u{202e}\ufffd',
    );
  });

  it('is cut short, whatever length the guest claims', async () => {
    const claims4GiB = `(i32.store (i32.const 12) (i32.const -1)) ${TELLS}`;
    expect((await crash(guestThat(claims4GiB, '€'.repeat(5000)))).message).toBe(
      `crash: the guest trapped: ${'€'.repeat(1000)}…`,
    );
  });

  it('may grow the memory', async () => {
    expect((await crash(guestThat(`(drop (memory.grow (i32.const 1))) ${TELLS}`))).message).toBe(OWN_WORDS);
  });

  it.each(Object.entries(MISBEHAVIOURS))('is left out if the guest %s', async (_, body) => {
    let pings = 0;
    const plugin = loadSync(await guestThat(body), { env: { ping: () => void pings++ } });
    expect(thrownBy(() => plugin.exports.crash())).toMatchObject({ code: 'trap', message: ENGINE_WORDS });
    expect(thrownBy(() => plugin.exports.relay()).code).toBe('poisoned');
    expect(pings).toBe(0);
  });

  it.each([LOOPS, PESTERS])("is stopped by the failed call's limits: %s", async (body) => {
    const plugin = loadSync(await guestThat(body), QUIET, { gas: 5000 });
    expect(thrownBy(() => plugin.exports.crash())).toMatchObject({ code: 'trap', message: ENGINE_WORDS });
    expect(plugin.gasUsed).toBeLessThanOrEqual(5000);
    expect(await crash(guestThat(body), { timeoutMs: 50 })).toMatchObject({
      code: 'trap',
      message: ENGINE_WORDS,
    });
  });

  it('must have the right type', async () => {
    const guest = await moduleOf(`(func (export "gims-failure") (param i32))`);
    expect(thrownBy(() => loadSync(guest, QUIET))).toMatchObject(
      failure('link', 'exports "gims-failure" as (i32)'),
    );
  });

  it('can come from a component', async () => {
    const { parse } = await import('@bytecodealliance/jco');
    const component = await parse(`(component
      (core module $guest
        (memory (export "memory") 1)
        (data (i32.const 8) "\\10\\00\\00\\00\\04\\00\\00\\00oops")
        (func (export "crash") (unreachable))
        (func (export "tell") (result i32) (i32.const 8)))
      (core instance $it (instantiate $guest))
      (func (export "crash") (canon lift (core func $it "crash")))
      (func (export "gims-failure") (result string)
        (canon lift (core func $it "tell") (memory (core memory $it "memory")))))`);
    const plugin = (await bindingsOf('exports: { crash: {} }')).loadSync(component, {}, { components });
    expect(thrownBy(() => plugin.exports.crash()).message).toBe('crash: the guest trapped: oops');
  });
});

describe('the account, in asynchronous bindings,', async () => {
  const folder = await generateSample(CONTRACT, { async: true });

  async function expectAccounts(node: string, worker: boolean) {
    const cases = [
      [COUNTS_DOWN, 60_000],
      [LOOPS, 300],
      [PESTERS, 300],
    ] as const;
    const guests = await Promise.all(
      cases.map(async ([body, timeoutMs]) => [[...(await guestThat(body))], { worker, timeoutMs }]),
    );
    const script = `import('./async.js').then(async ({ load }) => {
      for (const [bytes, options] of ${JSON.stringify(guests)}) {
        const plugin = await load(Uint8Array.from(bytes), { env: { ping: () => console.log('ping') } }, options);
        await plugin.exports.crash().catch(({ message }) => console.log(message));
      }
    })`;
    const { stdout } = mustRun(node, ['-e', script], { cwd: folder, timeout: 60_000 });
    // The loading thread watches a worker's deadline too, and may be the first to see it pass.
    const outOfTime = expect.toBeOneOf([ENGINE_WORDS, 'crash: the guest ran for more than 300 ms']);
    expect(stdout.trim().split('\n')).toEqual([OWN_WORDS, outOfTime, outOfTime]);
  }

  it('comes from a worker', () => expectAccounts(process.execPath, true));

  describeWith(['node 24'], 'on the calling thread', () => {
    it('is never suspended', () => expectAccounts(tool('node 24'), false));
  });
});
