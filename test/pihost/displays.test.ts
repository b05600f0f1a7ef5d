import { beforeAll, expect, it } from 'vitest';
import { ALL_OFF, buildKernel, PI_4 } from '../blinkt/kernel.js';
import { eventually } from '../reload/support.js';
import { scratch } from '../support/project.js';
import { inTerminal } from '../support/terminal.js';
import { describeWith } from '../support/toolchains.js';
import { indicator, led, startHost } from './host.js';

const amber = indicator({ apply: led(1, 255, 128, 0) + led(8, 1, 1, 1) + led(2, 300, 0, 0) });

describeWith(['cc', 'linux/gpio.h'], 'gims pihost on a stand-in Raspberry Pi', () => {
  let board;
  beforeAll(() => {
    board = buildKernel();
  });

  it.each(['SIGINT', 'SIGTERM'])('drives the strip, and on %s darkens and releases it', async (signal) => {
    const { env, events } = board(PI_4);
    const host = startHost(amber, ['--brightness', '3'], env);
    await eventually(() => events().length).toBe(2);
    host.install(indicator({ apply: led(5, 0, 0, 9) }));
    await eventually(() => events().length).toBe(3);
    expect(await host.stop(signal)).toBe(0);
    expect(events()).toMatchObject([
      { claimed: 'pinctrl-bcm2711' },
      { pixels: ALL_OFF.with(1, [255, 128, 0]), brightness: 3 },
      { pixels: ALL_OFF.with(5, [0, 0, 9]) },
      { pixels: ALL_OFF },
      { released: true },
    ]);
    expect(host.notices()[0]).toBe('display: blinkt, since this is a Raspberry Pi 4 Model B Rev 1.4');
  });

  it('takes --gpiochip and --bit-delay on another board', async () => {
    const { env, events } = board({ gpiochip2: 'other 32 ok' }, 'Another board');
    const host = startHost(amber, ['--gpiochip', '2', '--bit-delay', '50000', '--frames', '1'], env);
    expect([await host.status, events()[0].claimed]).toEqual([0, 'other']);
    expect(events()[1].shortestWaitNs).toBeGreaterThanOrEqual(50_000);
  });

  it('takes the log in a pipe on another board, and leaves its chips alone', async () => {
    const { env, events } = board(PI_4, 'Another board');
    const host = startHost(amber, ['--frames', '1'], env);
    expect([await host.status, host.lastLine(), events()]).toEqual([0, '[LED 1]: 255, 128, 0', []]);
    expect(host.notices()[0]).toMatch(/^display: log, since/);
  });

  it.each([
    ['denied', /^error: .*usermod/],
    ['busy', /^error: GPIO 24 is in use/],
    ['failing', /^error: cannot write to the strip's pins/],
  ])('exits 1 with the cause when the chip is %s', async (state, message) => {
    const host = startHost(amber, [], board({ gpiochip0: `pinctrl-rp1 54 ${state}` }).env);
    expect([await host.status, host.notices().at(-1)]).toEqual([1, expect.stringMatching(message)]);
  });
});

describeWith(['cc', 'linux/gpio.h', 'tmux'], 'gims pihost in a terminal', () => {
  const HOST = 'FORCE_COLOR=3 "$NODE" "$GIMS" pihost lamp.wasm --fps 50';

  /** Runs a shell script on a board that is not a Pi. */
  function openTerminal(columns: number, script: string) {
    const cwd = scratch({ 'lamp.wasm': indicator({ apply: led(1, 255, 128, 0) }) });
    const { env } = buildKernel()({}, 'Another board');
    const { tmux, screen } = inTerminal(script, { cwd, env, columns });
    return {
      screen,
      press: (key: string) => tmux('send-keys', key),
      strips: (...flags: string[]) => screen(...flags).match(/.*░.*/g),
      cursorShown: () => tmux('display-message', '-p', '#{cursor_flag}').trim() === '1',
    };
  }

  it.each([100, 30])('redraws one coloured line in %i columns, and tidies up on Ctrl-C', async (columns) => {
    const script = `trap : INT; ${HOST}; echo "status $?"; read end`;
    const { screen, press, strips, cursorShown } = openTerminal(columns, script);
    await eventually(strips).toEqual([expect.stringMatching(/^░░ ██( ░░){6} {2}batt/)]);
    if (columns === 100) {
      await eventually(strips).toEqual([expect.stringMatching(/battery +\d+% +frame \d\d+ +lamp\.wasm@/)]);
    }
    expect(strips('-e')[0]).toContain('38;2;255;128;0m██');
    expect(screen('-J')).toMatch(/^display: terminal, since/);
    expect(cursorShown()).toBe(false);

    press('C-c');
    await eventually(screen).toMatch(/^status 0$/m);
    expect([strips(), cursorShown()]).toEqual([[expect.stringMatching(/^(░░ ){8}/)], true]);
  });

  it('gives the cursor back on each Ctrl-Z', async () => {
    const pause = (count: number) => `echo "pause ${count}"; read line`;
    const { screen, press, cursorShown } = openTerminal(100, `set -m; ${HOST}; ${pause(1)}; fg; ${pause(2)}`);
    for (const count of [1, 2]) {
      await eventually(cursorShown).toBe(false);
      press('C-z');
      await eventually(screen).toContain(`pause ${count}`);
      expect(cursorShown()).toBe(true);
      press('Enter');
    }
  });
});
