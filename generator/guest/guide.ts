/** What a newcomer needs to know of a language's project. Its README and `gims init --guest` are written from this. */
export interface Guide {
  /** The language's name in a sentence. */
  readonly language: string;
  /** Completes "You need …". */
  readonly needs: string;
  /** The npm packages without which `gims build` cannot build it. */
  readonly packages: readonly string[];
  /** The generated file that declares the contract in this language. */
  readonly declarations: string;
  /** The commands that build it, in its own folder. */
  readonly build: readonly string[];
  /** Where they leave the module. */
  readonly output: string;
}
