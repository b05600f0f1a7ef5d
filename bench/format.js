const UNITS = ['ns', 'µs', 'ms', 's'];

/** Two significant digits, or three from 100 up: the rounds differ by more than a third would show. */
export function figure(value) {
  return value >= 99.5
    ? Math.round(value).toLocaleString('en')
    : value.toPrecision(2).replace('1.0e+2', '100');
}

export function duration(nanoseconds) {
  const power = Math.min(3, Math.max(0, Math.floor(Math.log10(nanoseconds / 0.9995) / 3)));
  return `${figure(nanoseconds / 1000 ** power)} ${UNITS[power]}`;
}

export const timing = (time) => (time ? `${duration(time.median)} ±${Math.round(time.spread * 50)}%` : '');

export const times = (ratio) => `${ratio < 10 ? ratio.toFixed(2) : figure(ratio)}×`;

/** A Markdown table that lines up in a terminal too. */
export function table(head, rows) {
  const widths = head.map((_, column) => Math.max(...[head, ...rows].map((row) => row[column].length), 3));
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  return [head, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}
