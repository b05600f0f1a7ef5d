import { templatesBeside } from '../templates.js';

export interface MakefileSettings {
  readonly name: string;
  readonly memoryFlags: readonly string[];
}

/** What a Makefile was generated with, unless it has been edited since. Such a project can be built without make. */
export function readMakefile(text: string): MakefileSettings | undefined {
  const settings = {
    name: /^(\w+)\.wasm:/m.exec(text)?.[1] ?? '',
    memoryFlags: /^MEMORY = (.*)/m.exec(text)?.[1]?.split(',').slice(3) ?? [],
  };
  const generated = templatesBeside(import.meta.url)('Makefile', settings);
  return generated === text.replaceAll('\r\n', '\n') ? settings : undefined;
}
