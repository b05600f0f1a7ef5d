import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { InputError } from './command.js';

/** The path of a file in an optional peer package: the user's own copy, else the one beside gims. */
export function peerIfAny(name: string, file: string | undefined, near = '.'): string | undefined {
  for (const from of [resolve(near, 'package.json'), resolve('package.json'), import.meta.url]) {
    try {
      return createRequire(from).resolve(file === undefined ? name : `${name}/${file}`);
    } catch {
      continue;
    }
  }
  return undefined;
}

function refuse(purpose: string, names: readonly string[]): never {
  const command = `npm install --save-dev ${names.join(' ')}`;
  const them = names.length > 1 ? 'them' : 'it';
  throw new InputError(`${purpose} needs ${names.join(' and ')}; install ${them} with \`${command}\``);
}

export function findPeer(name: string, file: string | undefined, purpose: string, near = '.'): string {
  return peerIfAny(name, file, near) ?? refuse(purpose, [name]);
}

/** The main files of several, by name. The error names all that are missing. */
export function findPeers<Name extends string>(
  names: readonly Name[],
  purpose: string,
  near: string,
): Record<Name, string> {
  const found = names.map((name) => [name, peerIfAny(name, undefined, near)] as const);
  const missing = found.flatMap(([name, path]) => (path ? [] : [name]));
  return missing.length > 0 ? refuse(purpose, missing) : (Object.fromEntries(found) as Record<Name, string>);
}
