// Serves built sites on loopback, and collects what their pages report.
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { launchChromium } from '../support/browser.js';
import { tool } from '../support/toolchains.js';

const HEADERS: Record<string, Record<string, string>> = {
  isolated: { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' },
  strict: { 'Content-Security-Policy': "default-src 'self'" },
};
HEADERS.cured = {
  ...HEADERS.isolated,
  'Content-Security-Policy': "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'",
};

/** Firefox looks up no name, and reports nothing to anyone. */
const FIREFOX_SETTINGS = {
  'network.dns.disabled': true,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'datareporting.healthreport.uploadEnabled': false,
  'toolkit.telemetry.enabled': false,
  'app.normandy.enabled': false,
  'browser.aboutwelcome.enabled': false,
  'browser.newtabpage.enabled': false,
};

/** Opens `url`, and returns how to close the browser. */
type Browser = (url: string, home: string) => Promise<() => Promise<unknown>>;

export const inChromium: Browser = async (url) => {
  const browser = await launchChromium();
  await (await browser.newPage()).goto(url);
  return () => browser.close();
};

export const inFirefox: Browser = async (url, home) => {
  const profile = join(home, 'firefox');
  mkdirSync(profile, { recursive: true });
  const settings = Object.entries(FIREFOX_SETTINGS).map(
    ([name, value]) => `user_pref("${name}", ${value});\n`,
  );
  writeFileSync(join(profile, 'user.js'), settings.join(''));
  const firefox = spawn(tool('firefox'), ['--headless', '--no-remote', '--profile', profile, url], {
    env: { ...process.env, HOME: home, MOZ_CRASHREPORTER_DISABLE: '1' },
    stdio: 'ignore',
    timeout: 170_000,
  });
  const exit = once(firefox, 'exit');
  return () => (firefox.kill(), exit);
};

/** What the site in `folder` reports when it is served with one of the sets of `HEADERS`. */
export async function visit(browser: Browser, folder: string, headers: keyof typeof HEADERS) {
  const reports = new EventEmitter();
  const server = createServer(async (request, response) => {
    if (request.method === 'POST') return (reports.emit('report', await json(request)), response.end());
    const path = join(folder, request.url === '/' ? 'index.html' : request.url!);
    const type = path.endsWith('.html') ? 'text/html; charset=utf-8' : 'text/javascript; charset=utf-8';
    if (!existsSync(path)) return response.writeHead(404).end();
    return response.writeHead(200, { 'Content-Type': type, ...HEADERS[headers] }).end(readFileSync(path));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const report = once(reports, 'report', { signal: AbortSignal.timeout(150_000) });
  const close = await browser(
    `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    join(folder, '..'),
  );
  try {
    return (await report)[0];
  } finally {
    await close();
    server.close().closeAllConnections();
  }
}
