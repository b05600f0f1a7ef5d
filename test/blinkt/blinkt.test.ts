import { join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { indicator, led } from '../pihost/host.js';
import { mustRun, scratch } from '../support/project.js';
import { describeWith, tool } from '../support/toolchains.js';
import { ALL_OFF, buildKernel, PI_4 } from './kernel.js';

describeWith(['cc', 'linux/gpio.h'], 'gims/blinkt on a stand-in kernel', () => {
  let board;
  beforeAll(() => {
    board = buildKernel();
  });

  /** Runs `script` on a board. Each error that `attempt` catches is in `errors`. */
  function drive(script: string, chips: Record<string, string> = PI_4) {
    const { root, env, events } = board(chips);
    const program = `
      import fs from 'node:fs';
      import { Blinkt } from 'gims/blinkt';
      const errors = [];
      function attempt(action) {
        try { action(); } catch ({ name, code, message }) { errors.push({ name, code, message }); }
      }
      // The fewest of several looks, since another thread may have a file open for a moment. A leak shows in all.
      const openFiles = () => Math.min(...[0, 5, 5].map((ms) => {
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
        return fs.readdirSync('/proc/self/fd').length;
      }));
      const before = openFiles();
      ${script};
      const leaked = openFiles() - before;
      console.log(JSON.stringify({ errors, leaked }));`;
    const { stdout } = mustRun(process.execPath, ['--input-type=module'], { input: program, env, cwd: root });
    const { errors, leaked } = JSON.parse(stdout);
    expect(leaked).toBe(0);
    expect(events().filter((event) => event.fault)).toEqual([]);
    return { errors, events: events(), frames: events().filter((event) => event.pixels) };
  }

  it('claims pins 23 and 24, sends the pixels, and goes dark before it lets go', () => {
    const { events } = drive(`
      const strip = new Blinkt();
      strip.setLed(0, 1, 2, 128);
      strip.show();
      strip.close();
      strip.close()`);
    expect(events).toMatchObject([
      { claimed: 'pinctrl-bcm2711', lines: [23, 24], consumer: 'gims' },
      { pixels: ALL_OFF.with(0, [1, 2, 128]), brightness: 7 },
      { pixels: ALL_OFF },
      { released: true },
    ]);
  });

  it("serves as an indicator's import, and keeps its bad colour off the pins", () => {
    const module = indicator({ apply: led(3, '(local.get $frame)', 2, 1) });
    const { errors, frames } = drive(`
      const { load } = await import('gims/indicator');
      const strip = new Blinkt();
      const plugin = await load(Uint8Array.of(${module}), { env: strip });
      for (const frame of [255, 256]) {
        attempt(() => plugin.exports.apply(frame));
        strip.show();
      }
      strip.close()`);
    expect(frames.map(({ pixels }) => pixels)).toEqual([ALL_OFF.with(3, [255, 2, 1]), ALL_OFF]);
    expect(errors).toMatchObject([{ code: 'argument' }]);
  });

  it('sends any pixels as they were set', () => {
    const pixel = fc.array(fc.nat(255), { minLength: 3, maxLength: 3 });
    const pictures = fc.sample(fc.array(pixel, { minLength: 8, maxLength: 8 }), { seed: 6, numRuns: 50 });
    const { frames } = drive(`
      const strip = new Blinkt({ brightness: 31 });
      for (const picture of ${JSON.stringify(pictures)}) {
        picture.forEach((colour, index) => strip.setLed(index, ...colour));
        strip.show();
      }
      strip[Symbol.dispose]()`);
    expect(frames).toMatchObject([...pictures, ALL_OFF].map((pixels) => ({ pixels, brightness: 31 })));
  });

  it('sends the first frame, and then only frames that differ', () => {
    const { frames } = drive(`
      const strip = new Blinkt({ brightness: 0 });
      strip.show();
      strip.show();
      for (let frame = 0; frame < 3; frame++) {
        strip.clear();
        strip.setLed(7, 9, 9, 9);
        strip.show();
      }
      strip.close()`);
    expect(frames.map(({ pixels }) => pixels)).toEqual([ALL_OFF, ALL_OFF.with(7, [9, 9, 9]), ALL_OFF]);
  });

  it('waits at least the bit delay before each clock edge', () => {
    const { frames } = drive('new Blinkt({ bitDelayNs: 100_000 }).close()');
    expect(frames[0].shortestWaitNs).toBeGreaterThanOrEqual(100_000);
  });

  it('refuses values out of range, and use after closing', () => {
    const { errors, frames } = drive(`
      attempt(() => new Blinkt({ brightness: 32 }));
      attempt(() => new Blinkt({ bitDelayNs: -1 }));
      const strip = new Blinkt();
      for (const call of [[8, 1, 1, 1], [-1, 1, 1, 1], [0, 256, 1, 1], [0, 1, 0.5, 1], [0, 1, 1, NaN]]) {
        attempt(() => strip.setLed(...call));
      }
      strip.show();
      strip.close();
      attempt(() => strip.show())`);
    expect(errors.map(({ code }) => code)).toEqual([...Array(7).fill('argument'), 'closed']);
    expect(errors[2].message).toBe('the LED index must be an integer from 0 to 7, not 8');
    expect(frames).toMatchObject([{ pixels: ALL_OFF }]);
  });

  it.each([
    ['pinctrl-bcm2835', { gpiochip0: 'pinctrl-bcm2835 54 ok' }],
    ['pinctrl-rp1', { gpiochip0: 'gpio-brcmstb@107d508500 32 ok', gpiochip4: 'pinctrl-rp1 54 ok' }],
    ['pinctrl-rp1', { gpiochip0: 'other 32 denied', gpiochip1: '', gpiochip10: 'pinctrl-rp1 54 ok' }],
  ])('finds %s by its label among %j', (label, chips) => {
    expect(drive('new Blinkt().close()', chips).events[0].claimed).toBe(label);
  });

  it('takes another chip by number, name, path or label', () => {
    const { events } = drive(
      `for (const gpiochip of [2, '2', 'gpiochip2', '/dev/gpiochip2', 'expander']) new Blinkt({ gpiochip }).close()`,
      { ...PI_4, gpiochip2: 'expander 32 ok' },
    );
    expect(events.flatMap((event) => event.claimed ?? [])).toEqual(Array(5).fill('expander'));
  });

  it.each([
    ['permission', /gpiochip0: permission denied.*usermod -aG gpio/, { gpiochip0: 'pinctrl-rp1 54 denied' }],
    ['busy', /^GPIO 24 is in use by "fan-control".*stop that program/, { gpiochip0: 'pinctrl-rp1 54 busy' }],
    ['no-chip', /no \/dev\/gpiochip\*: run on a Raspberry Pi/, {}],
    ['no-chip', /gpiochip3 \(INT34C5:00\) with --gpiochip/, { gpiochip3: 'INT34C5:00 300 ok' }],
    ['unsupported', /Linux 5\.10 or later/, { gpiochip0: 'pinctrl-bcm2835 54 old' }],
  ])('explains %s: %s', (code, message, chips) => {
    expect(drive('attempt(() => new Blinkt())', chips).errors).toEqual([
      { name: 'BlinktError', code, message: expect.stringMatching(message) },
    ]);
  });

  it('explains a chip that is missing, too small or no chip at all', () => {
    const { errors } = drive(
      `for (const gpiochip of [9, 1, 'dev/other']) attempt(() => new Blinkt({ gpiochip }))`,
    );
    expect(errors.map(({ code, message }) => `${code}: ${message.split(';')[0]}`)).toEqual([
      'no-chip: cannot open /dev/gpiochip9: no such file or directory',
      'no-chip: /dev/gpiochip1 (raspberrypi-exp-gpio) has only 8 lines',
      'no-chip: dev/other is not a GPIO chip',
    ]);
  });

  it('reports a failed write, and still releases the pins', () => {
    const { errors, events } = drive(
      'const strip = new Blinkt(); attempt(() => strip.show()); attempt(() => strip.close())',
      { gpiochip0: 'pinctrl-rp1 54 failing' },
    );
    expect(errors.map(({ code }) => code)).toEqual(['io', 'io']);
    expect(events.at(-1)).toEqual({ released: true });
  });

  it('says how to get koffi when it is missing', () => {
    const { errors } = drive(`
      const { default: Module } = await import('node:module');
      Module.prototype.require = () => { throw new Error('not installed'); };
      attempt(() => new Blinkt())`);
    expect(errors).toMatchObject([
      { code: 'unsupported', message: expect.stringMatching(/npm install koffi/) },
    ]);
  });
});

describeWith(['cc', 'clang', 'linux/gpio.h'], "the kernel's GPIO structures", () => {
  it('are laid out for 32-bit and 64-bit Arm as they are where the stand-in runs', () => {
    const facts = [
      ...['GET_CHIPINFO', 'V2_GET_LINEINFO', 'V2_GET_LINE', 'V2_LINE_SET_VALUES'].map(
        (name) => `GPIO_${name}_IOCTL`,
      ),
      ...Object.entries({
        gpiochip_info: ['label', 'lines'],
        gpio_v2_line_info: ['consumer', 'offset', 'flags'],
        gpio_v2_line_request: ['offsets', 'consumer', 'config.flags', 'num_lines', 'fd'],
        gpio_v2_line_values: ['bits', 'mask'],
      }).flatMap(([struct, fields]) =>
        fields.map((field) => `__builtin_offsetof(struct ${struct}, ${field})`),
      ),
    ];
    const source = `#include <linux/gpio.h>\nunsigned facts[] = {${facts.join(', ')}};`;
    const file = join(scratch({ 'facts.c': source }), 'facts.c');
    // The few asm/ headers that gpio.h needs are the generic ones on Arm and x86 alike.
    const headers = [
      '-I/usr/include',
      `-I/usr/include/${mustRun(tool('cc'), ['-dumpmachine']).stdout.trim()}`,
    ];
    const factsFor = (...target: string[]) => {
      const { stdout } = mustRun(tool('clang'), [...target, ...headers, '-S', '-emit-llvm', '-o-', file]);
      return /@facts = .*\[(i32 .*)\]/.exec(stdout)[1].split(', ');
    };
    const here = factsFor();
    expect(here).toHaveLength(facts.length);
    expect(factsFor('--target=armv6-linux-gnueabihf')).toEqual(here);
    expect(factsFor('--target=aarch64-linux-gnu')).toEqual(here);
  });
});
