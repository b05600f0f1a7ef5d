import { pathToFileURL } from 'node:url';
import { findPeer } from './peer.js';

type Jco = typeof import('@bytecodealliance/jco');

/** If it is not installed, the error says that `purpose` needs it. */
export async function importJco(purpose: string): Promise<Jco> {
  return (await import(pathToFileURL(findPeer('@bytecodealliance/jco', undefined, purpose)).href)) as Jco;
}
