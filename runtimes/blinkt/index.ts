import { GimsError } from '../core/errors.js';
import { describeValue } from '../core/text.js';
import { Wire } from './wire.js';

export { BlinktError } from './error.js';

/**
 * How a `Blinkt` finds and drives the strip.
 *
 * @example
 * const options: BlinktOptions = { brightness: 3, gpiochip: '/dev/gpiochip0' };
 */
export interface BlinktOptions {
  /** A GPIO chip's path, number or label. Default: the chip behind a Raspberry Pi's header. */
  gpiochip?: string | number | undefined;
  /** The brightness of all the LEDs, from 0 to 31. Default: 7. */
  brightness?: number | undefined;
  /** Nanoseconds to wait before each clock edge, up to 100,000. Raise it if LEDs glitch. Default: 500. */
  bitDelayNs?: number | undefined;
}

const LED_COUNT = 8;
const START_BYTES = 4;
const BYTES_PER_LED = 4;
const END_BYTES = 5;
const LED_HEADER = 0xe0;

function checkRange(name: string, value: number, max: number): void {
  if (Number.isInteger(value) && value >= 0 && value <= max) return;
  throw new GimsError('argument', `${name} must be an integer from 0 to ${max}, not ${describeValue(value)}`);
}

/**
 * A Pimoroni Blinkt!, a strip of eight LEDs, on a Raspberry Pi. It serves as the indicator contract's `env`
 * import. Changes are buffered until `show()`.
 *
 * @example
 * using strip = new Blinkt({ brightness: 3 });
 * strip.setLed(0, 255, 0, 0);
 * strip.show();
 */
export class Blinkt {
  readonly #frame = Buffer.alloc(START_BYTES + LED_COUNT * BYTES_PER_LED + END_BYTES);
  /** Matches no real frame until one is sent, since the strip may still show another program's. */
  readonly #sent = Buffer.alloc(this.#frame.length);
  readonly #header: number;
  #wire: Wire | undefined;

  /** Claims GPIO 23 and 24 until `close()`, or throws a `BlinktError`. */
  constructor({ gpiochip, brightness = 7, bitDelayNs = 500 }: BlinktOptions = {}) {
    checkRange('brightness', brightness, 31);
    checkRange('bitDelayNs', bitDelayNs, 100_000);
    this.#header = LED_HEADER | brightness;
    this.#wire = new Wire(gpiochip?.toString(), bitDelayNs);
    this.clear();
  }

  /** Sets a buffered pixel. A value out of range is an `argument` error and changes nothing. */
  setLed(index: number, r: number, g: number, b: number): void {
    checkRange('the LED index', index, LED_COUNT - 1);
    checkRange('red', r, 255);
    checkRange('green', g, 255);
    checkRange('blue', b, 255);
    this.#frame.set([this.#header, b, g, r], START_BYTES + index * BYTES_PER_LED);
  }

  /** Sets every buffered pixel to off. */
  clear(): void {
    for (let index = 0; index < LED_COUNT; index++) this.setLed(index, 0, 0, 0);
  }

  /** Sends the buffered pixels, unless the strip already shows them. */
  show(): void {
    if (!this.#wire) throw new GimsError('closed', 'the Blinkt! is closed');
    if (this.#frame.equals(this.#sent)) return;
    // If sending fails part of the way, what the strip shows is unknown.
    this.#sent.fill(0);
    this.#wire.send(this.#frame);
    this.#sent.set(this.#frame);
  }

  /** Turns the LEDs off and releases the pins. */
  close(): void {
    if (!this.#wire) return;
    try {
      this.clear();
      this.show();
    } finally {
      this.#wire.release();
      this.#wire = undefined;
    }
  }

  /** Calls `close` at the end of a `using` declaration's scope. */
  [Symbol.dispose](): void {
    this.close();
  }
}
