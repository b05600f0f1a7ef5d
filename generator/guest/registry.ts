import type { Contract } from '../../spec/model.js';
import type { Output } from '../output.js';
import type { Guide } from './guide.js';

/** The compiler asks for each in `BACK_ENDS` below, and among the toolchains in cli/toolchains/languages.ts. */
export const GUEST_LANGUAGES = ['rust', 'c', 'go', 'assemblyscript', 'typescript', 'wat'] as const;

export type GuestLanguage = (typeof GUEST_LANGUAGES)[number];

export interface GuestBackEnd {
  /** Paths are relative to the guest's own folder. */
  generateGuest(contract: Contract): Output;
  guideTo(contract: Contract): Guide;
  /**
   * The starter file, filled in for the contract of `gims init`, whose name may be any. Its `greet` logs
   * "making a greeting", and returns "Hello, Ada!" for Ada.
   */
  greeter(contract: Contract): string;
}

/** Loaded on demand, so that a run pays only for the languages it writes. */
const BACK_ENDS: Readonly<Record<GuestLanguage, () => Promise<GuestBackEnd>>> = {
  rust: () => import('./rust/index.js'),
  c: () => import('./c/index.js'),
  go: () => import('./go/index.js'),
  assemblyscript: () => import('./assemblyscript/index.js'),
  typescript: () => import('./typescript/index.js'),
  wat: () => import('./wat/index.js'),
};

export function guestBackEnd(language: GuestLanguage): Promise<GuestBackEnd> {
  return BACK_ENDS[language]();
}
