// From the places that the engine names, which are in the bundle, to those in the files that were bundled.

/** What `gims build` keeps of a source map. */
export interface Origins {
  readonly files: readonly string[];
  /**
   * A line for each of the bundle's, of the form `column,file,line;…`: from that column on, its code is from that line
   * of `files[file]`. Code that is not the author's or a package's has no file.
   */
  readonly table: string;
}

export interface Frame {
  readonly name: string;
  readonly file: string;
  readonly line: number;
}

const FRAME = /^ *at (?:(.*) \()?componentize-qjs:[^:]*:(\d+):(\d+)\)?$/gm;

/** The frames of an error's stack that are in the author's files or in packages, innermost first. */
export function framesOf(error: Error, { files, table }: Origins): Frame[] {
  const lines = table.split('\n');
  const frames = [...String(error.stack).matchAll(FRAME)].flatMap(([, name = '', row, column]) => {
    const spans = lines[Number(row) - 1]?.split(';').map((span) => span.split(',').map(Number)) ?? [];
    const [, index = -1, line = 0] = spans.findLast(([start = 0]) => start < Number(column)) ?? [];
    const file = files[index];
    return file === undefined ? [] : [{ name, file, line }];
  });
  // The stack of an error whose class extends `Error` begins in the constructors.
  let made: unknown = error.constructor;
  const constructors = new Set<string>();
  for (; typeof made === 'function'; made = Object.getPrototypeOf(made)) constructors.add(made.name);
  while (frames[0]?.name && constructors.has(frames[0].name)) frames.shift();
  return frames;
}

/** Where the author would look first. */
export function placeOf(error: Error, origins: Origins): Frame | undefined {
  const frames = framesOf(error, origins);
  return frames.find(({ file }) => !file.split('/').includes('node_modules')) ?? frames[0];
}
