// Lays out pieces of TypeScript as a formatter would, without the cost of running one.
import { docLines } from '../text.js';

const WIDTH = 88;
/** TypeScript recurses along a chain of operators, and overflows its stack on a thousand or so. */
const LONGEST_CHAIN = 200;

export function indent(code: string): string {
  return code.replace(/^(?=.)/gm, '  ');
}

function fits(line: string): boolean {
  return line.length <= WIDTH && !line.includes('\n');
}

export function block(head: string, statements: readonly string[]): string {
  return statements.length === 0 ? `${head} {}` : `${head} {\n${indent(statements.join('\n'))}\n}`;
}

function bracketed(open: string, items: readonly string[], close: string, pad = '', separator = ','): string {
  if (items.length === 0) return open + close;
  const line = open + pad + items.join(`${separator} `) + pad + close;
  return fits(line) ? line : `${open}\n${items.map((item) => indent(item) + separator).join('\n')}\n${close}`;
}

export const call = (callee: string, args: readonly string[]): string => bracketed(`${callee}(`, args, ')');
export const array = (items: readonly string[]): string => bracketed('[', items, ']');
export const object = (members: readonly string[]): string => bracketed('{', members, '}', ' ');
export const objectType = (members: readonly string[]): string => bracketed('{', members, '}', ' ', ';');

export function union(members: readonly string[]): string {
  const line = members.join(' | ');
  return members.length === 1 || fits(line)
    ? line
    : `\n${indent(members.map((member) => `| ${member}`).join('\n'))}`;
}

/** The first of `checks` that finds a problem. */
export function firstOf(checks: readonly string[]): string {
  if (checks.length > LONGEST_CHAIN) {
    const half = checks.length >> 1;
    return firstOf([firstOf(checks.slice(0, half)), firstOf(checks.slice(half))]);
  }
  const line = checks.join(' ?? ');
  return fits(line) ? line : `(\n${indent(checks.join(' ??\n'))}\n)`;
}

export function plus(base: string, offset: number): string {
  return offset === 0 ? base : `${base} + ${offset}`;
}

/** A doc as comment text that can neither end the comment nor act as a tag such as `@ts-ignore`. */
export function docText(doc: string | undefined): string {
  return docLines(doc)
    .join('\n')
    .replaceAll('*/', '*\\/')
    .replace(/^\//gm, '\\/')
    .replace(/(?<![\w.+-])@/g, '\\@');
}

/** `text`, which `docText` has made safe, as TSDoc above `code`. */
export function documented(text: string, code: string): string {
  if (text === '') return code;
  if (!text.includes('\n')) return `/** ${text} */\n${code}`;
  return `/**\n${text.replace(/^.*$/gm, (line) => ` * ${line}`.trimEnd())}\n */\n${code}`;
}
