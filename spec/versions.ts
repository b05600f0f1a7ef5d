// Semantic versions, as WIT requires them.
import { MAX_VERSION_LENGTH } from './limits.js';

const NUMBER = '(0|[1-9]\\d*)';
const PRERELEASE = `(${NUMBER}|\\d*[A-Za-z-][\\dA-Za-z-]*)`;
const BUILD = '[\\dA-Za-z-]+';
const SEMANTIC_VERSION = new RegExp(
  `^${NUMBER}(\\.${NUMBER}){2}(-${PRERELEASE}(\\.${PRERELEASE})*)?(\\+${BUILD}(\\.${BUILD})*)?$`,
);

export function isSemanticVersion(text: string): boolean {
  return text.length <= MAX_VERSION_LENGTH && SEMANTIC_VERSION.test(text);
}

/** Whether `version` comes after `other`. What follows a `+` plays no part. */
export function isLaterVersion(version: string, other: string): boolean {
  const [ours, theirs] = [partsOf(version), partsOf(other)];
  const order = compareLists(ours.release, theirs.release);
  if (order !== 0) return order > 0;
  // A release comes after all of its prereleases.
  if (!ours.prerelease || !theirs.prerelease) return theirs.prerelease !== undefined;
  return compareLists(ours.prerelease, theirs.prerelease) > 0;
}

function partsOf(version: string): { release: string[]; prerelease: string[] | undefined } {
  const [, release = '', prerelease] = /^([\d.]*)(?:-([^+]*))?/.exec(version) ?? [];
  return { release: release.split('.'), prerelease: prerelease?.split('.') };
}

function compareLists(ours: readonly string[], theirs: readonly string[]): number {
  for (const [index, our] of ours.entries()) {
    const their = theirs[index];
    if (their !== undefined && our !== their) return compareIdentifiers(our, their);
  }
  return ours.length - theirs.length;
}

/** Numbers go by their value, and before all words. */
function compareIdentifiers(our: string, their: string): number {
  const [ourIsNumber, theirIsNumber] = [our, their].map((text) => /^\d+$/.test(text));
  if (ourIsNumber && theirIsNumber) return Number(BigInt(our) - BigInt(their));
  if (ourIsNumber !== theirIsNumber) return ourIsNumber ? -1 : 1;
  return our < their ? -1 : 1;
}
