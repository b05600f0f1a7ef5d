import type { Exports, Finding, Rule, Settings } from '#gims';

const WORDS = /[A-Za-z\d\P{ASCII}]+/gu;

/** Strings are UTF-16 here, and a column is one code point. */
const columns = (text: string) => [...text].length;

export const lint: Exports['lint'] = (text, settings) => {
  const bad = settings.banned.find(({ word }) => word.match(WORDS)?.[0] !== word);
  if (bad) return { tag: 'err', val: `cannot ban "${bad.word}": it is not one word` };
  const lines = text.split('\n').map((line) => (line.endsWith('\r') ? line.slice(0, -1) : line));
  return { tag: 'ok', val: lines.flatMap((line, index) => lintLine(index + 1, line, settings)) };
};

function lintLine(line: number, text: string, { banned, maxColumns }: Settings): Finding[] {
  const findings: Finding[] = [];
  const report = (column: number, rule: Rule, message: string) =>
    findings.push({ line, column, rule, message });

  let previous = { start: 0, column: 1 };
  for (const { 0: word, index: start } of text.matchAll(WORDS)) {
    const since = text.slice(previous.start, start);
    const column = previous.column + columns(since);
    const ban = banned.find((each) => each.word === word);
    if (ban) {
      const advice = ban.instead === undefined ? `avoid "${word}"` : `write "${ban.instead}", not "${word}"`;
      report(column, 'banned-word', advice);
    }
    if (since === `${word} `) report(column, 'repeated-word', `"${word}" is repeated`);
    previous = { start, column };
  }

  let end = text.length;
  while (end > 0 && ' \t'.includes(text[end - 1])) end--;
  if (end < text.length)
    report(columns(text.slice(0, end)) + 1, 'trailing-space', 'the line ends in white space');
  if (columns(text) > maxColumns) report(maxColumns + 1, 'long-line', 'the line is too long');
  return findings;
}
