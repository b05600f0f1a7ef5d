import type { Readable } from 'node:stream';
import { SENSOR_BATTERY } from '../../bindings/indicator/index.js';
import { quoted } from '../../runtimes/core/text.js';
import { thinned, type Notify } from './notices.js';

const MAX_SENSORS = 256;
const MAX_LINE_LENGTH = 200;
const READING = /^(-?\d+)\s+([-+]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?|Infinity)|NaN)$/;

/** The latest value of each sensor. */
export class Sensors {
  readonly #values = new Map<number, number>();
  readonly #fixedCharge: number | undefined;
  #simulatedCharge: number | undefined = 100;

  constructor(fixedCharge: number | undefined) {
    this.#fixedCharge = fixedCharge;
  }

  /** The readings for the next frame, by sensor id. */
  sample(): ReadonlyMap<number, number> {
    if (this.#simulatedCharge !== undefined) {
      this.#simulatedCharge = this.#simulatedCharge > 0 ? this.#simulatedCharge - 1 : 100;
    }
    const charge = this.#fixedCharge ?? this.#simulatedCharge;
    if (charge !== undefined) this.#values.set(SENSOR_BATTERY, charge);
    return this.#values;
  }

  /** Takes `id value` lines in place of the simulation. The last values stay when the input ends. */
  follow(input: Readable, notify: Notify): void {
    this.#simulatedCharge = undefined;
    const complain = thinned(notify);
    let lineNumber = 0;
    let partial = '';
    const take = (line: string): void => {
      lineNumber++;
      const problem = this.#record(line);
      if (problem) complain(`ignored line ${lineNumber} of the sensors, ${quoted(line.trim())}: ${problem}`);
    };
    input.setEncoding('utf8');
    input.on('data', (text: string) => {
      const lines = (partial + text).split('\n');
      partial = lines.pop()!.slice(0, MAX_LINE_LENGTH + 1);
      lines.forEach(take);
    });
    input.on('end', () => take(partial));
    input.on('error', (error) => notify(`cannot read the sensors: ${error.message}`));
  }

  /** Returns what is wrong with the line, if anything. */
  #record(line: string): string | undefined {
    if (line.length > MAX_LINE_LENGTH) return `it is longer than ${MAX_LINE_LENGTH} characters`;
    if (line.trim() === '') return undefined;
    const match = READING.exec(line.trim());
    if (!match) return 'expected an id and a value, such as "20 87.5"';
    const id = Number(match[1]);
    if (id !== (id | 0)) return 'the id does not fit an i32';
    if (!this.#values.has(id) && this.#values.size >= MAX_SENSORS)
      return `there are over ${MAX_SENSORS} sensors`;
    this.#values.set(id, Number(match[2]));
    return undefined;
  }
}
