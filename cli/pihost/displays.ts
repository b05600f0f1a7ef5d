// The displays that there are, and the choice among them.
import { readFileSync } from 'node:fs';
import { Blinkt, type BlinktOptions } from '../../runtimes/blinkt/index.js';
import { printable } from '../../runtimes/core/text.js';
import type { Display } from './display.js';
import { TerminalDisplay } from './terminal.js';

export type DisplayName = 'auto' | 'blinkt' | 'terminal' | 'log';

function blinktDisplay(options: BlinktOptions): Display {
  const strip = new Blinkt(options);
  return {
    show({ pixels }) {
      pixels.forEach((colour, index) => strip.setLed(index, ...colour));
      strip.show();
    },
    close: () => strip.close(),
  };
}

const logDisplay: Display = {
  show({ calls }) {
    if (calls.length === 0) return;
    process.stdout.write(calls.map(([index, colour]) => `[LED ${index}]: ${colour.join(', ')}\n`).join(''));
  },
};

function boardModel(): string {
  try {
    return printable(readFileSync('/proc/device-tree/model', 'utf8').replaceAll('\0', ''));
  } catch {
    return '';
  }
}

/** Goes by the board rather than by trying its chips, so that a Pi with a fault reports it. */
export function chooseDisplay({ gpiochip }: BlinktOptions): { name: DisplayName; reason: string } {
  if (gpiochip !== undefined) return { name: 'blinkt', reason: '--gpiochip is given' };
  const model = boardModel();
  if (model.startsWith('Raspberry Pi')) return { name: 'blinkt', reason: `this is a ${model}` };
  return process.stdout.isTTY
    ? { name: 'terminal', reason: 'this is not a Raspberry Pi' }
    : { name: 'log', reason: 'this is not a Raspberry Pi, and the output is not a terminal' };
}

export function openDisplay(name: DisplayName, options: BlinktOptions): Display {
  if (name === 'blinkt') return blinktDisplay(options);
  return name === 'terminal' ? new TerminalDisplay(process.stdout) : logDisplay;
}
