// The WebAssembly round the JavaScript engine, as the script sees it. generator/guest/typescript/shell.hbs is that side.

export interface Shell {
  /** Calls an import, whose arguments and result are in the slots. */
  callHost(index: number): void;
  allocate(size: number, align: number): number;
  /** The bytes must be UTF-8. */
  decode(address: number, count: number): string;
  /** Allocates the text as UTF-8. Returns its address, and leaves its count of bytes in the first slot. */
  encode(text: string): number;
  write(descriptor: number, text: string): void;
  fillRandomly(address: number, count: number): void;
  /** Traps, and tells a host that asks why. */
  fail(reason: string): never;
}

export const ORIGIN = 8;

/** What the shell gives the script when an instance starts. */
export interface Surroundings {
  readonly shell: Shell;
  /** The module's own memory, with address 0 at `ORIGIN`. It does not detach when that grows. */
  readonly buffer: ArrayBuffer;
  /** The address of a row of eight-byte slots, through which core values pass. */
  readonly slots: number;
  /** The address of a word that says where the next allocation goes. */
  readonly top: number;
}
