// What a language supplies so that gims can build it.
import type { Contract } from '../../spec/model.js';
import type { CommentSyntax } from './comment.js';

/** A lone source file. */
export interface Source {
  /** As the user typed it, for messages. */
  readonly path: string;
  readonly text: string;
  /** The lines of the comments that open it, for `findBlock`. */
  readonly comments: readonly string[];
  /** A folder of its own in the user's cache, for everything but the module. */
  readonly cache: string;
  /** From its `gims` block. */
  readonly contract: Contract | undefined;
  /** The guest project that was generated for that contract. */
  readonly glue: readonly { path: string; text: string }[];
}

export interface Built {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** Where the language's ordinary command leaves the module, if it says. */
  readonly path?: string;
}

/** Builds one language for release. Messages go to standard error. */
export interface Toolchain {
  /** `starter` is given if the user named that file, rather than the folder. */
  buildProject(folder: string, starter?: string): Promise<Built>;
  buildFile(source: Source): Promise<Uint8Array<ArrayBuffer>>;
}

/** How to recognise a language's files and projects. */
export interface Language {
  readonly extensions: readonly string[];
  readonly comments: CommentSyntax;
  /** Whether its compiler keeps bytes that are not UTF-8 as they are, so that gims need not refuse them. */
  readonly keepsAnyBytes?: boolean;
  /** The file that makes a folder a project. */
  readonly marker: string;
  /** The file of a generated project in which its author starts to write. */
  readonly starter: string;
  /** The file that shows a file in the starter's place to be part of a project. Default: `marker`. */
  readonly starterMarker?: string;
  /** Whether a folder without any marker is a part of a project that can be built by itself. */
  isSubproject?(folder: string): boolean;
  /** Loads on demand, since every `gims run` looks at all the languages. */
  load(): Promise<{ toolchain: Toolchain }>;
}
