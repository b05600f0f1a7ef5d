import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { launchChromium } from '../support/browser.js';

const ISOLATION = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

/** Serves `folder` to a browser, on loopback. Each script is bundled as it is asked for. */
export async function openSite(folder: string) {
  const server = createServer(({ url = '/' }, response) => {
    const send = (type: string, body: string | Uint8Array, headers: object = ISOLATION) =>
      response.writeHead(200, { 'Content-Type': type, ...headers }).end(body);
    const path = join(folder, url);
    if (url === '/' || url === '/isolated') return send('text/html', '', url === '/' ? {} : ISOLATION);
    if (!existsSync(path)) return response.writeHead(404).end();
    if (url.endsWith('.wasm')) return send('application/wasm', readFileSync(path));
    const { outputFiles } = buildSync({ entryPoints: [path], bundle: true, format: 'esm', write: false });
    return send('text/javascript', outputFiles[0]!.text);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const browser = await launchChromium();
  return {
    async newPage({ isIsolated }: { isIsolated: boolean }) {
      const page = await browser.newPage();
      await page.goto(
        `http://127.0.0.1:${(server.address() as AddressInfo).port}/${isIsolated ? 'isolated' : ''}`,
      );
      return page;
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}
