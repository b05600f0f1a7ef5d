import type { ArgumentsCamelCase, CommandModule, Options } from 'yargs';
import { quoted } from '../../runtimes/core/text.js';
import type { DisplayName } from '../pihost/displays.js';
import { UsageError } from '../support/command.js';
import { LIMIT_FLAGS, parseLimitFlags, single } from '../support/limit-flags.js';
import { stopProgress } from '../support/progress/index.js';

const flag = (describe: string, more: Options = {}): Options => ({
  type: 'string',
  requiresArg: true,
  describe,
  ...more,
});
const stripFlag = (describe: string, byDefault: string): Options =>
  flag(describe, { group: 'Blinkt!:', defaultDescription: byDefault });

const FLAGS: Record<string, Options> = {
  display: flag('Where to draw', { choices: ['auto', 'blinkt', 'terminal', 'log'], default: 'auto' }),
  fps: flag('Frames a second, 0.01 to 1000', { defaultDescription: '10' }),
  frames: flag('Stop after this many frames'),
  battery: flag('Hold the charge at this percentage'),
  sensors: flag('Read `id value` lines from standard input, in place of the simulated battery', {
    choices: ['-'],
  }),
  brightness: stripFlag('0 to 31', '7'),
  gpiochip: stripFlag("A GPIO chip's path, number or label", "the Pi's header"),
  'bit-delay': stripFlag('Nanoseconds to wait before each clock edge', '500'),
  gas: { ...LIMIT_FLAGS.gas, default: '5e7' },
  timeout: { ...LIMIT_FLAGS.timeout, default: '1s' },
  'max-memory': { ...LIMIT_FLAGS['max-memory'], default: '64MiB' },
};

const WHOLE = { pattern: /^\d+$/, noun: 'a whole number' };
const DECIMAL = { pattern: /^(-?(?:\d+(?:\.\d+)?|\.\d+)(e-?\d+)?|NaN)$/, noun: 'a number' };

function numberFlag(
  flags: ArgumentsCamelCase,
  name: string,
  form: typeof WHOLE,
  range?: [min: number, max: number],
): number | undefined {
  const text = single(name, flags[name]);
  if (text === undefined) return undefined;
  const value = Number(text);
  if (form.pattern.test(text) && (!range || (value >= range[0] && value <= range[1]))) return value;
  throw new UsageError(
    `--${name}: expected ${form.noun}${range ? ` from ${range.join(' to ')}` : ''}, got ${quoted(text)}`,
  );
}

export const command: CommandModule = {
  command: 'pihost <path>',
  describe: 'Run an indicator on eight LEDs, and swap it when its file changes',
  builder: (parser) =>
    parser
      .positional('path', { type: 'string', describe: 'A .wasm file, or a folder that holds indicator.wasm' })
      .options(FLAGS),
  async handler(flags) {
    const options = {
      path: String(flags.path),
      display: single('display', flags.display) as DisplayName,
      fps: numberFlag(flags, 'fps', DECIMAL, [0.01, 1000]) ?? 10,
      frames: numberFlag(flags, 'frames', WHOLE, [1, Number.MAX_SAFE_INTEGER]),
      // Any number at all, so that a module can be tried with a faulty reading.
      battery: numberFlag(flags, 'battery', DECIMAL),
      strip: {
        brightness: numberFlag(flags, 'brightness', WHOLE, [0, 31]),
        bitDelayNs: numberFlag(flags, 'bit-delay', WHOLE, [0, 100_000]),
        gpiochip: single('gpiochip', flags.gpiochip),
      },
      limits: parseLimitFlags({ gas: flags.gas, timeout: flags.timeout, 'max-memory': flags['max-memory'] }),
      sensorInput: single('sensors', flags.sensors) === undefined ? undefined : process.stdin,
    };
    const { runHost } = await import('../pihost/host.js');
    // The strip is its own sign of life.
    stopProgress();
    await runHost(options);
  },
};
