import { classOf, isError, isThenable } from './realm.js';

/** Escapes what a terminal would obey rather than show. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Cs}\p{Bidi_Control}]/gu,
    (char) => `\\u{${char.charCodeAt(0).toString(16)}}`,
  );
}

/** `text`, or its start and an ellipsis. */
export function shortened(text: string, length = 200): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

/** A name or text from a user or a module, safe and short enough for a message. */
export function quoted(text: string): string {
  return `"${printable(shortened(text))}"`;
}

/** A host value as a message shows it. Calls none of the value's methods. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') return quoted(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (isThenable(value)) return 'a promise, which only an import of --async bindings may return';
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return printable(String(value));
  if (Array.isArray(value)) return `an array of length ${value.length}`;
  return classOf(value) === 'Object' ? 'an object' : `an instance of ${printable(classOf(value))}`;
}

export function messageOf(error: unknown): string {
  return isError(error) ? printable(shortened(error.message, 2000)) : describeValue(error);
}
