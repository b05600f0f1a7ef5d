// The grammar of annotations and versions.
import { MAX_VERSION_LENGTH } from '../limits.js';
import type { Place } from '../model.js';
import { isSemanticVersion } from '../versions.js';
import { WitError, type Tokens } from './tokens.js';

/** What stands before an item: its docs and its `@` annotations. */
interface Preamble {
  readonly doc: string | undefined;
  readonly unstable: boolean;
}

export function parseVersion(tokens: Tokens): string | undefined {
  return tokens.accept('@') ? takeVersion(tokens) : undefined;
}

function takeVersion(tokens: Tokens): string {
  const { text, place } = tokens.take('version', 'a version such as 1.0.0');
  if (text.length > MAX_VERSION_LENGTH) {
    throw new WitError(`this version is longer than the limit of ${MAX_VERSION_LENGTH} characters`, place);
  }
  if (!isSemanticVersion(text)) tokens.tolerate(place, `\`${text}\` is not a semantic version`);
  return text;
}

export function parsePreamble(tokens: Tokens): Preamble {
  const docs = [tokens.peek().doc];
  const annotations = new Map<string, Place | undefined>();
  while (tokens.accept('@')) {
    const { name, place } = tokens.name();
    if (annotations.has(name)) tokens.tolerate(place, `an item can have only one \`@${name}\``);
    annotations.set(name, place);
    tokens.expect('(');
    if (name === 'external-id') tokens.take('string', 'text in double quotes');
    else if (name === 'since')
      tokens.gates.push({ version: takeVersion(afterKey(tokens, 'version')), place });
    else if (name === 'deprecated')
      docs.push(`Deprecated since ${takeVersion(afterKey(tokens, 'version'))}.`);
    else if (name === 'unstable') afterKey(tokens, 'feature').name();
    else {
      const hint = 'WIT has `@since`, `@unstable`, `@deprecated` and `@external-id`';
      throw new WitError(`unknown annotation \`@${name}\``, place, hint);
    }
    tokens.expect(')');
    docs.push(tokens.peek().doc);
  }
  const unstable = annotations.has('unstable');
  if (unstable && annotations.has('since')) {
    tokens.tolerate(annotations.get('unstable'), 'an item cannot have both `@since` and `@unstable`');
  } else if (annotations.has('deprecated') && !unstable && !annotations.has('since')) {
    tokens.tolerate(annotations.get('deprecated'), '`@deprecated` needs `@since` or `@unstable` beside it');
  }
  return { doc: docs.filter((doc) => doc !== undefined).join('\n\n') || undefined, unstable };
}

function afterKey(tokens: Tokens, key: string): Tokens {
  if (tokens.peek().text !== key) throw tokens.unexpected(`\`${key}\``);
  tokens.next();
  tokens.expect('=');
  return tokens;
}
