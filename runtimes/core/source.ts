import { GimsError } from './errors.js';
import { checkModuleSize, type Limits } from './limits.js';
import { nodeProcess } from './node.js';
import { isArrayBuffer, isThenable, isUrl } from './realm.js';
import { describeValue, messageOf, printable, shortened } from './text.js';

export type Bytes = Uint8Array<ArrayBuffer>;

/** A module's bytes, or a path or `file:` URL to read them from. */
export type SyncSource = ArrayBufferLike | ArrayBufferView | string | URL;

export type Source = SyncSource | Response | Promise<Response>;

type FileSystem = typeof import('node:fs');

/** How much is read at a time from a pipe or a device, which does not tell its size. */
const CHUNK_BYTES = 65_536;

function fileSystem(): FileSystem | undefined {
  return nodeProcess()?.getBuiltinModule?.('node:fs');
}

/** The file that `location` names, or `undefined` if it has to be fetched. */
function fileOf(location: string | URL): string | URL | undefined {
  if (/^file:/i.test(String(location))) return new URL(location);
  return typeof location === 'string' && !/^(https?|data|blob):/i.test(location) ? location : undefined;
}

function isLocation(source: unknown): source is string | URL {
  return typeof source === 'string' || isUrl(source);
}

function unreadable(location: string | URL, cause: unknown): GimsError {
  if (cause instanceof GimsError) return cause;
  const message = /^\s*(\(module|;;)/.test(String(location))
    ? 'a string is a path, but this is WebAssembly text (WAT); convert it with wat2wasm'
    : `cannot read ${printable(shortened(String(location), 1000))}: ${messageOf(cause)}`;
  return new GimsError('compile', message, { cause });
}

/** The bytes of a buffer or a view, without a copy. */
export function viewBytes(source: unknown): Uint8Array {
  try {
    if (ArrayBuffer.isView(source))
      return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
    if (isArrayBuffer(source)) return new Uint8Array(source);
  } catch (cause) {
    throw new GimsError('argument', "expected a module's bytes, got a detached buffer", { cause });
  }
  throw new GimsError('argument', `expected a module's bytes, got ${describeValue(source)}`);
}

/** A private copy, so that the bytes that were checked are the bytes that run. */
export function copyBytes(source: unknown, limits: Limits): Bytes {
  const bytes = viewBytes(source);
  checkModuleSize(bytes.length, limits);
  return bytes.slice();
}

export function readSourceSync(source: SyncSource, limits: Limits): Bytes {
  if (!isLocation(source)) return copyBytes(source, limits);
  try {
    const file = fileOf(source);
    const fs = fileSystem();
    if (file === undefined || !fs) throw new Error('it has to be fetched, which needs an async call');
    return readFileSync(fs, file, limits);
  } catch (cause) {
    throw unreadable(source, cause);
  }
}

export async function readSource(source: Source, limits: Limits): Promise<Bytes> {
  // Checking for `ok` spares Node from loading its HTTP client just to name `Response`.
  if (!isLocation(source) && !isThenable(source) && !('ok' in Object(source)))
    return copyBytes(source, limits);
  let location = isLocation(source) ? source : 'the response';
  try {
    const file = isLocation(source) ? fileOf(source) : undefined;
    const fs = fileSystem();
    if (file !== undefined && fs) return await readFile(fs, file, limits);
    const response = (await (isLocation(source) ? fetch(source) : source)) as Response;
    location = response.url || location;
    if (!response.ok) throw new Error(`HTTP status ${response.status}`);
    return await readResponse(response, limits);
  } catch (cause) {
    throw unreadable(location, cause);
  }
}

function readFileSync(fs: FileSystem, file: string | URL, limits: Limits): Bytes {
  const { size } = fs.statSync(file);
  checkModuleSize(size, limits);
  if (size > 0) return fs.readFileSync(file);
  const chunks: Buffer[] = [];
  const buffer = Buffer.alloc(CHUNK_BYTES);
  const descriptor = fs.openSync(file, 'r');
  try {
    for (let total = 0, length; (length = fs.readSync(descriptor, buffer)) > 0;) {
      checkModuleSize((total += length), limits);
      chunks.push(Buffer.from(buffer.subarray(0, length)));
    }
  } finally {
    fs.closeSync(descriptor);
  }
  return Buffer.concat(chunks);
}

async function readFile(fs: FileSystem, file: string | URL, limits: Limits): Promise<Bytes> {
  const { size } = await fs.promises.stat(file);
  checkModuleSize(size, limits);
  if (size > 0) return fs.promises.readFile(file);
  // Node's `Response` takes a stream of its own kind too.
  return readResponse(new Response(fs.createReadStream(file) as unknown as ReadableStream), limits);
}

async function readResponse(response: Response, limits: Limits): Promise<Bytes> {
  // A stand-in for `Response`, such as node-fetch's, may have no web stream.
  if (!response.body?.pipeThrough) return copyBytes(await response.arrayBuffer(), limits);
  let total = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output): void {
      checkModuleSize((total += chunk.length), limits);
      output.enqueue(chunk);
    },
  });
  return new Uint8Array(await new Response(response.body.pipeThrough(counter)).arrayBuffer());
}
