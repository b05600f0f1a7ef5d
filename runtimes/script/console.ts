import { inspect } from './inspect.js';
import type { Origins } from './places.js';
import type { Shell } from './shell.js';

const STDOUT = 1;
const STDERR = 2;

export function consoleOf(shell: Shell, origins: Origins): object {
  const show = (value: unknown): string => inspect(value, origins);

  function fillIn(template: string, values: unknown[]): string {
    return template.replace(/%[%sdifjoOc]/g, (placeholder) => {
      if (placeholder === '%%') return '%';
      if (values.length === 0) return placeholder;
      const value = values.shift();
      if (placeholder === '%c') return '';
      if (placeholder === '%j') return JSON.stringify(value);
      if (typeof value === 'bigint' || !'dif'.includes(placeholder.slice(1))) return show(value);
      return show(placeholder === '%i' ? Math.trunc(Number(value)) : Number(value));
    });
  }

  const writerTo =
    (descriptor: number) =>
    (...values: unknown[]): void => {
      const isTemplate = typeof values[0] === 'string' && values.length > 1;
      const opening = isTemplate ? [fillIn(values.shift() as string, values)] : [];
      shell.write(descriptor, `${[...opening, ...values.map(show)].join(' ')}\n`.toWellFormed());
    };

  const [log, error] = [writerTo(STDOUT), writerTo(STDERR)];
  return {
    log,
    info: log,
    debug: log,
    warn: error,
    error,
    assert(condition: unknown, ...values: unknown[]): void {
      if (!condition) error(`Assertion failed${values.length > 0 ? ':' : ''}`, ...values);
    },
  };
}
