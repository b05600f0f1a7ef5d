import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { componentEmbed, componentNew } from '@bytecodealliance/jco';
import { components } from 'gims/components';
import { generate, type GenerateOptions } from 'gims/generator';
import { assemble } from '../../support/count-instructions.js';
import { scratch } from '../../support/project.js';

export const componentOf = (...fields: string[]) => assemble(`(component ${fields.join('\n')})`);

/** What wasm-tools makes of a world, with bodies that trap. */
export async function componentFor(wit: string) {
  return componentNew(await componentEmbed({ witSource: wit, dummy: true }));
}

/** Generates the bindings of the world `sample`, and returns their folder. `before` is the rest of its package. */
export async function generateWorld(body: string, before = '', options: GenerateOptions = {}) {
  const out = scratch({ 'sample.wit': `package test:sample@1.2.0;\n${before}\nworld sample { ${body} }` });
  return (await generate(join(out, 'sample.wit'), { out, js: true, guests: [], ...options })).folder;
}

export const importFrom = (folder: string, file = 'index') =>
  import(pathToFileURL(join(folder, `${file}.js`)).href);

/** A function that loads the component with `fields`, or these bytes, for a world. */
export async function loaderOf(body: string, before = '') {
  const { load } = await importFrom(await generateWorld(body, before));
  return async (fields: string | Uint8Array, imports = {}, options = {}) =>
    load(typeof fields === 'string' ? await componentOf(fields) : fields, imports, {
      components,
      ...options,
    });
}

/** Exports the function `run` of the core instance `$main`. */
export const RUN = '(func (export "run") (result u32) (canon lift (core func $main "run")))';

/** A core function, `$name`, that allocates from `start` upwards and never frees. */
export const allocator = (name: string, start: number) => `
  (global $${name} (mut i32) (i32.const ${start}))
  (func (export "${name}") (param i32 i32 i32) (param $size i32) (result i32)
    (global.get $${name})
    (global.set $${name} (i32.and (i32.add (i32.add (global.get $${name}) (local.get $size)) (i32.const 7)) (i32.const -8))))`;

/** The core instance `$heap`, with a memory and two allocators. */
export const HEAP = `
  (core module $Heap (memory (export "memory") 1) ${allocator('low', 1024)} ${allocator('high', 32768)})
  (core instance $heap (instantiate $Heap))
  (alias core export $heap "memory" (core memory $memory))
  (alias core export $heap "low" (core func $low))
  (alias core export $heap "high" (core func $high))`;
