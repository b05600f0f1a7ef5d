import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { SENSOR_BATTERY } from '../../bindings/indicator/index.js';
import type { BlinktOptions } from '../../runtimes/blinkt/index.js';
import type { Limits } from '../../runtimes/core/limits.js';
import { printable } from '../../runtimes/core/text.js';
import { watchPlugin, type PluginWatcher } from '../../runtimes/reload/index.js';
import { InputError } from '../support/command.js';
import { DARK } from './canvas.js';
import { frameAfter, startTicking } from './clock.js';
import type { Display } from './display.js';
import { chooseDisplay, openDisplay, type DisplayName } from './displays.js';
import { Guest } from './guest.js';
import type { Notify } from './notices.js';
import { Sensors } from './sensors.js';
import { Supervisor } from './supervisor.js';

export interface HostOptions {
  path: string;
  display: DisplayName;
  strip: BlinktOptions;
  limits: Limits;
  fps: number;
  frames: number | undefined;
  battery: number | undefined;
  sensorInput: Readable | undefined;
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const REPEATED_ERROR_MS = 1000;

function moduleFile(path: string): string {
  let isFolder: boolean;
  try {
    isFolder = statSync(path).isDirectory();
  } catch {
    isFolder = !/\.wasm$/i.test(path);
  }
  return isFolder ? join(path, 'indicator.wasm') : path;
}

function watchModule(
  file: string,
  limits: Limits,
  supervisor: Supervisor,
  notify: Notify,
): Promise<PluginWatcher<Guest>> {
  let lastError: { code: string | undefined; time: number } | undefined;
  return watchPlugin(file, (bytes) => Guest.load(file, bytes, limits, notify), {
    onSwap(guest) {
      lastError = undefined;
      supervisor.adopt(guest);
    },
    onError({ code, message }: NodeJS.ErrnoException) {
      // A slow copy is found cut short after each piece; once is enough to say so.
      const time = performance.now();
      const repeated = lastError && lastError.code === code && time - lastError.time < REPEATED_ERROR_MS;
      lastError = { code, time };
      if (repeated) return;
      const outcome = supervisor.moduleName ? `keeping ${supervisor.moduleName}` : 'waiting for a module';
      notify(
        code === 'ENOENT' ? `there is no ${file}; ${outcome}` : `${file} is unusable; ${outcome}: ${message}`,
      );
    },
  });
}

/** Draws until the last frame or `signal`, and resolves to whether any module drew. */
function drawFrames(
  { fps, frames = Infinity }: HostOptions,
  parts: { sensors: Sensors; supervisor: Supervisor; display: Display },
  signal: AbortSignal,
): Promise<boolean> {
  const { sensors, supervisor, display } = parts;
  let pixels: typeof DARK.pixels | undefined;
  let frame = 0;
  return new Promise((resolve, reject: (error: Error) => void) => {
    const stopTicking = startTicking(1000 / fps, () => {
      try {
        const readings = sensors.sample();
        const picture = supervisor.draw(readings, frame) ?? { pixels: pixels ?? DARK.pixels, calls: [] };
        if (picture.pixels !== DARK.pixels) pixels = picture.pixels;
        const charge = readings.get(SENSOR_BATTERY);
        display.show(picture, { moduleName: supervisor.moduleName, frame, charge });
        frame = frameAfter(frame);
        if (--frames === 0) finish();
      } catch (error) {
        stopTicking();
        reject(error as Error);
      }
    });
    function finish(): void {
      stopTicking();
      resolve(pixels !== undefined);
    }
    if (signal.aborted) finish();
    else signal.addEventListener('abort', finish);
  });
}

export async function runHost(options: HostOptions): Promise<void> {
  const stopping = new AbortController();
  for (const signal of STOP_SIGNALS) process.on(signal, () => stopping.abort());

  const choice = options.display === 'auto' ? chooseDisplay(options.strip) : undefined;
  if (choice) console.error(`display: ${choice.name}, since ${choice.reason}`);
  const display = openDisplay(choice?.name ?? options.display, options.strip);
  // Covers an exit that skips `finally`, as when the output's reader goes away.
  process.once('exit', () => display.close?.());
  const notify: Notify = (message) => {
    display.makeRoom?.();
    console.error(message.split('\n').map(printable).join('\n'));
  };

  const file = moduleFile(options.path);
  const sensors = new Sensors(options.battery);
  const supervisor = new Supervisor(notify);
  let watcher: PluginWatcher<Guest> | undefined;
  try {
    if (options.sensorInput) sensors.follow(options.sensorInput, notify);
    watcher = await watchModule(file, options.limits, supervisor, notify);
    const drew = await drawFrames(options, { sensors, supervisor, display }, stopping.signal);
    if (!drew && !stopping.signal.aborted) throw new InputError(`no frame was drawn from ${file}`);
  } finally {
    watcher?.close();
    supervisor.close();
    options.sensorInput?.destroy();
    display.close?.();
  }
}
