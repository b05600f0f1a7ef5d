import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { gims, gimsGen, scratch } from '../support/project.js';

/** A user's folder, whose path has a space and a shell's special characters, with a cache folder of its own. */
export function workspace(files: Record<string, string | Uint8Array>) {
  const name = "it's $(a) folder";
  const root = scratch(
    Object.fromEntries(Object.entries(files).map(([path, text]) => [join(name, path), text])),
  );
  const cwd = join(root, name);
  mkdirSync(cwd, { recursive: true });
  const env = { ...process.env, XDG_CACHE_HOME: join(root, 'my cache'), GOCACHE: goCache() };
  return {
    cwd,
    gims: (args: string, more = {}) =>
      gims(
        args.split(' ').map((arg) => arg.replaceAll('·', ' ')),
        // Vitest cannot end a test that waits for a process.
        { cwd, env: { ...env, ...more }, timeout: 170_000 },
      ),
    gen: (language: string) => gimsGen(['contract.yaml', '--js', '--guest', language], { cwd }),
    list: (path = '.') => readdirSync(join(cwd, path)).sort(),
    read: (path: string) => readFileSync(join(cwd, path), 'utf8'),
    write: (path: string, text: string) => writeFileSync(join(cwd, path), text),
  };
}

/** Matches a command that stopped with a message that has all of `parts`, in order. */
export function refusal(...parts: string[]) {
  const escaped = parts.map((part) => part.replace(/\W/g, '\\$&'));
  return { status: 1, stdout: '', stderr: expect.stringMatching(new RegExp(escaped.join('[^]*'))) };
}

/** Go would follow XDG_CACHE_HOME too, and compile its library again for every test. */
const goCache = () =>
  process.env.GOCACHE ?? join(process.env.XDG_CACHE_HOME ?? join(process.env.HOME!, '.cache'), 'go-build');

/** The one-file examples of the guide, by the name that stands before each. */
export function guideFiles(page: string) {
  const blocks = page.matchAll(/`([\w.]+)`:\n\n(`{3,})\w+\n([^]*?)^\2$/gm);
  return Object.fromEntries([...blocks].map(([, name, , code]) => [name!, code!]));
}
