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

export function findPeer(name: string, file: string | undefined, purpose: string, near = '.'): string {
  const path = peerIfAny(name, file, near);
  if (path) return path;
  throw new InputError(`${purpose} needs ${name}; install it with \`npm install --save-dev ${name}\``);
}
