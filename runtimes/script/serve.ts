// Starts a script in a new instance, and runs its exports. `gims build` bundles this with the glue and the author's code.
import { GimsError } from '../core/errors.js';
import { consoleOf } from './console.js';
import type { Bind, FindImport } from './glue.js';
import { inspect } from './inspect.js';
import { ScriptMemory } from './memory.js';
import { placeOf, type Origins } from './places.js';
import { QueuedPromise, queueMicrotask, runTasks } from './promises.js';
import { randomnessOf } from './random.js';
import type { Shell, Surroundings } from './shell.js';
import { textCodecsOf } from './text-codecs.js';

type CoreFunction = (...args: unknown[]) => unknown;

/** Views of the slots, for each core type. */
interface Slots {
  readonly i32: Int32Array;
  readonly i64: BigInt64Array;
  readonly f32: Float32Array;
  readonly f64: Float64Array;
}

export interface Script {
  readonly shell: Shell;
  readonly origins: Origins;
  readonly bind: Bind;
  /** Runs the author's module. */
  readonly load: () => never;
  /** Each import by its module and name, as a function that goes through the slots. */
  readonly imports: (slots: Slots) => [module: string, name: string, call: CoreFunction][];
  /** Each export by its index, as a function that goes through the slots. */
  readonly exports: (slots: Slots, find: (name: string) => CoreFunction) => (() => void)[];
}

/** Deep enough that a failure far inside a package is still traced to the author's own line. */
const STACK_FRAMES = 50;

function installGlobals(memory: ScriptMemory, origins: Origins): void {
  const { random, crypto } = randomnessOf(memory);
  Math.random = random;
  // The engine counts from the time of the build, on the clock of the machine that built it.
  const sinceBuild = performance.now.bind(performance);
  const started = sinceBuild();
  const timer = { timeOrigin: Date.now(), now: () => sinceBuild() - started };
  Error.stackTraceLimit = STACK_FRAMES;
  const console = consoleOf(memory.shell, origins);
  Object.assign(
    globalThis,
    { console, crypto, performance: timer, Promise: QueuedPromise, queueMicrotask },
    textCodecsOf(memory),
  );
  // These would wait for ever in the engine's own queue.
  Reflect.deleteProperty(Array, 'fromAsync');
  Reflect.deleteProperty(globalThis, 'FinalizationRegistry');
}

function describe(thrown: unknown, origins: Origins): string {
  if (!(thrown instanceof Error)) return `uncaught ${inspect(thrown, origins)}`;
  return thrown instanceof GimsError ? thrown.message : Error.prototype.toString.call(thrown);
}

/** Returns the two functions that the shell calls. */
export function serve(script: Script): object {
  const { shell, origins } = script;
  let exports: (() => void)[] = [];

  function fail(error: unknown): never {
    const place = error instanceof Error ? placeOf(error, origins) : undefined;
    const message = describe(error, origins);
    return shell.fail((place ? `${place.file}:${place.line}: ${message}` : message).toWellFormed());
  }

  function start({ buffer, slots: at, top }: Omit<Surroundings, 'shell'>): void {
    const memory = new ScriptMemory({ shell, buffer, slots: at, top });
    installGlobals(memory, origins);
    const slots = {
      i32: memory.i32.subarray(at / 4),
      i64: memory.i64.subarray(at / 8),
      f32: memory.f32.subarray(at / 4),
      f64: memory.f64.subarray(at / 8),
    };
    const imports = new Map(script.imports(slots).map(([module, name, call]) => [keyOf(module, name), call]));
    const findImport = ((module, name) => imports.get(keyOf(module, name))) as FindImport;
    const bound = new Map(script.bind(memory, findImport, () => source));
    const source = script.load();
    runTasks();
    exports = script.exports(slots, (name) => bound.get(name) as CoreFunction);
  }

  return {
    start({ buffer }: Uint8Array<ArrayBuffer>, slots: number, top: number): void {
      try {
        start({ buffer, slots, top });
      } catch (error) {
        fail(error);
      }
    },
    call(index: number): void {
      try {
        exports[index]!();
      } catch (error) {
        fail(error);
      }
    },
  };
}

const keyOf = (module: string, name: string): string => JSON.stringify([module, name]);
