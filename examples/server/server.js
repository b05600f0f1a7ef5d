// Answers /NAME/PATH with the plug-in NAME.wasm. Usage: node server.js FOLDER [--port N] [--timeout MS]
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { parseArgs } from 'node:util';
import { Plugins } from './plugins.js';

const MAX_BODY_BYTES = 1 << 20;

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { port: { type: 'string', default: '8080' }, timeout: { type: 'string', default: '2000' } },
});
if (positionals.length !== 1) {
  console.error('usage: node server.js FOLDER [--port N] [--timeout MS]');
  process.exit(2);
}

const plugins = new Plugins(positionals[0], {
  timeoutMs: Number(values.timeout),
  maxMemoryBytes: 16 << 20,
  maxModuleBytes: 16 << 20,
  maxValueBytes: 4 << 20,
  allowGc: false,
});

async function answer(request, signal) {
  const [, name, path = ''] = /^\/([\w-]+)(?:\/(.*))?$/.exec(request.url) ?? [];
  if (request.headers['transfer-encoding'] || Number(request.headers['content-length']) > MAX_BODY_BYTES)
    return { status: 413, body: 'a body needs a length, of at most 1 MiB' };
  const body = await text(request);
  // A swap closes the old pool, so nothing else is awaited between finding a pool and using it.
  const { pool, store } = name ? await plugins.find(name) : {};
  if (!pool) return { status: 404, body: 'no such plug-in' };

  const handle = ({ exports }) => exports.handle(request.method, path, body, store.until(signal));
  const reply = await pool.use(handle, { signal });
  if (reply.status < 200 || reply.status > 599) throw new Error(`${reply.status} is not an HTTP status`);
  return reply;
}

const server = createServer(async (request, response) => {
  // If the client goes away, the pool ends its call.
  const closed = new AbortController();
  response.on('close', () => closed.abort());
  const { status, body } = await answer(request, closed.signal).catch((error) => ({
    status: error.code === 'timeout' ? 504 : 500,
    body: error.message,
  }));
  response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8' }).end(`${body}\n`);
});

server.listen(Number(values.port), '127.0.0.1', () => {
  console.log(`listening on http://127.0.0.1:${server.address().port}`);
});
