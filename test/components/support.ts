import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { componentEmbed, transpile } from '@bytecodealliance/jco';
import { WASIShim } from '@bytecodealliance/preview2-shim/instantiation';
import { components } from 'gims/components';
import { generate } from 'gims/generator';
import type { Guest } from '../conformance/suite.js';
import { gims, mustRun, scratch } from '../support/project.js';
import { tool } from '../support/toolchains.js';

type Instantiate = (module: WebAssembly.Module, imports?: WebAssembly.Imports) => { exports: object };

/** What `jco embed --dummy` writes: the world's imports and exports, with bodies that trap. */
export function dummyModule(witPath: string, world?: string) {
  return componentEmbed({ witPath, world, dummy: true });
}

/** Hosts a component with jco. Returns a function that starts an instance and gives its exports. */
export async function transpiled(component: Uint8Array, edit = (script: string) => script) {
  const { files } = await transpile(component, { name: 'it', instantiation: 'sync', noTypescript: true });
  files['it.js'] = Buffer.from(edit(Buffer.from(files['it.js']).toString()));
  // Under dist/, Node loads the large output itself, without the test runner's transform.
  const inDist = Object.entries(files).map(([name, content]) => [join('dist', name), content]);
  const folder = join(scratch(Object.fromEntries(inDist)), 'dist');
  const { instantiate } = await import(pathToFileURL(join(folder, 'it.js')).href);
  const compile = (name: string) => new WebAssembly.Module(readFileSync(join(folder, name)));
  return (imports: object, instantiateCore?: Instantiate) => instantiate(compile, imports, instantiateCore);
}

/** jco takes the `result` of an import as a value or an exception. The function that this gives works with `new`. */
export function throwingErr(call) {
  return function (...args) {
    const { tag, val } = call(...args);
    if (tag === 'err') throw { payload: val };
    return val;
  };
}

/** The same for an export, the other way round. */
export function catchingErr(call) {
  return (...args) => {
    try {
      return { tag: 'ok', val: call(...args) };
    } catch (error) {
      if (!Object.hasOwn(error, 'payload')) throw error;
      return { tag: 'err', val: error.payload };
    }
  };
}

/** Rebuilds a value of our bindings, with each `Map` as the list of pairs that it is in WIT. */
export function withoutMaps(value: unknown, compareKeys: (a, b) => number = () => 0): unknown {
  const inside = (each: unknown) => withoutMaps(each, compareKeys);
  if (value instanceof Map) return inside([...value].sort(([a], [b]) => compareKeys(a, b)));
  if (Array.isArray(value)) return value.map(inside);
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, inside(each)]));
}

/** Generates a contract's WIT form, and returns its path. */
export async function witOf(contract: string, name: string) {
  const out = scratch();
  await generate(contract, { out, guests: [], wit: true });
  return join(out, name, `${name}.wit`);
}

/** Generates and imports the bindings of the contract or world `name`. */
export async function bindingsOf(contract: string, name: string, world?: string) {
  const out = join(scratch(), 'dist');
  await generate(contract, { out, guests: [], js: true, world });
  return import(pathToFileURL(join(out, name, 'index.js')).href);
}

/** Runs `gims component`, and returns the component's path. */
export function makeComponent(contract: string, guest: string | Uint8Array, ...flags: string[]) {
  const cwd = scratch({ 'guest.wasm': typeof guest === 'string' ? readFileSync(guest) : guest });
  const { status, stderr } = gims(['component', contract, 'guest.wasm', '-o', 'out.wasm', ...flags], { cwd });
  if (status !== 0) throw new Error(stderr);
  return join(cwd, 'out.wasm');
}

/** A guest of the conformance suites, once `path` gives the component that it has become. */
export function asComponent(guest: Guest, path: () => string): Guest {
  return {
    ...guest,
    language: undefined,
    build: path,
    options: () => ({ ...guest.options?.(), components }),
  };
}

/** Compiles a C file with the glue that wit-bindgen writes for a world, and returns the module's path. */
export function buildWithWitBindgen(witPath: string, world: string, source: string) {
  const cwd = scratch();
  mustRun(tool('wit-bindgen'), ['c', witPath, '--world', world, '--no-sig-flattening'], { cwd });
  const inputs = [source, `${world}.c`, `${world}_component_type.o`];
  const flags = ['--target=wasm32-wasi', '-mexec-model=reactor', '-O1', '-fno-strict-aliasing', '-I.'];
  mustRun(tool('clang'), [...flags, ...inputs, '-o', 'guest.wasm'], { cwd });
  return join(cwd, 'guest.wasm');
}

/** jco's WASI 0.2, with no files, environment or network. */
export function wasiImports() {
  return new WASIShim({ sandbox: { preopens: {}, env: {}, enableNetwork: false } }).getImportObject();
}
