import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';

const SOURCE_FOLDERS = ['spec', 'generator', 'runtimes', 'bindings', 'cli'];

/** The files that `file` imports by path: for values or for types, at its top or with `import()`. */
function importsOf(file: string, text: string) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName }) => join(dirname(file), fileName.replace(/\.js$/, '.ts')));
}

function circlesIn(sources: Map<string, string>) {
  const circles: string[] = [];
  const done = new Set<string>();
  const visit = (file: string, path: string[]) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(' → '));
    else if (!done.has(file)) {
      for (const next of importsOf(file, sources.get(file) ?? '')) visit(next, [...path, file]);
      done.add(file);
    }
  };
  for (const file of sources.keys()) visit(file, []);
  return circles;
}

it('finds a circle through a type import, a re-export and `import()`', () => {
  const sources = new Map([
    ['a.ts', "import type { B } from './b.js';"],
    ['b.ts', "export * from './c.js';"],
    ['c.ts', "await import('./a.js');"],
  ]);
  expect(circlesIn(sources)).toEqual(['a.ts → b.ts → c.ts → a.ts']);
});

it('no source file imports in a circle', () => {
  const files = SOURCE_FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)),
  ).filter((file) => file.endsWith('.ts') && !file.endsWith('.test.ts'));
  expect(files).toContain(join('spec', 'model.ts'));
  expect(circlesIn(new Map(files.map((file) => [file, readFileSync(file, 'utf8')])))).toEqual([]);
});
