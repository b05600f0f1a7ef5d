// What it takes to run the scenarios of the conformance suite under another host.
import type { resourceHost } from '../../conformance/resource-scenarios.js';

export type Host = ReturnType<typeof resourceHost>;

/** Which of the host's resources `value` is an object of, if any. */
export function resourceOf({ Token }: Host, value) {
  if (value instanceof Token) return 'token';
  if (value?.constructor !== Object) return undefined;
  return 'code' in value ? 'lock' : Object.keys(value).length === 0 ? 'marker' : undefined;
}

/** A map is a list of pairs in WIT. */
export function withMaps(exports) {
  const pairs = (args) => args.map((arg) => (arg instanceof Map ? [...arg] : arg));
  return {
    ...exports,
    relayMap: (...args) => new Map(exports.relayMap(...pairs(args))),
    echoNested: (...args) => new Map(exports.echoNested(...pairs(args))),
    sumTokens: (...args) => exports.sumTokens(...pairs(args)),
  };
}
