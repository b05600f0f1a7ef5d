import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const SCRATCH = join(ROOT, '.scratch', 'test');

/** A new folder holding `files`. It lies inside the package, so `gims` resolves from it. */
export function scratch(files: Record<string, string | Uint8Array> = {}) {
  mkdirSync(SCRATCH, { recursive: true });
  const folder = mkdtempSync(join(SCRATCH, 'case-'));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

export function run(command: string, args: string[], options: SpawnSyncOptions = {}) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    maxBuffer: 1 << 28,
    ...options,
    encoding: 'utf8',
  });
  return { status, stdout: stdout ?? '', stderr: stderr ?? String(error) };
}

/** Runs a command that must succeed; its output is the failure's message. */
export function mustRun(command: string, args: string[], options: SpawnSyncOptions = {}) {
  const result = run(command, args, options);
  if (result.status !== 0) throw new Error(`${command} ${args.join(' ')}\n${result.stdout}${result.stderr}`);
  return result;
}

export const gims = (args: string[], options?: SpawnSyncOptions) =>
  run(process.execPath, [join(ROOT, 'dist/cli/gims.js'), ...args], options);

export const gimsGen = (args: string[], options?: SpawnSyncOptions) =>
  run(process.execPath, [join(ROOT, 'dist/cli/gims-gen.js'), ...args], options);

/** What `action` throws. */
export function thrownBy(action: () => unknown) {
  try {
    action();
  } catch (error) {
    return error as Error & { code?: string };
  }
  throw new Error('nothing was thrown');
}

/** Runs `source` as a module in a process of its own, and returns what it prints, as JSON. */
export function runScript(
  source: string,
  nodeFlags: string[] = [],
  files: Record<string, string | Uint8Array> = {},
) {
  const cwd = scratch({ ...files, 'main.mjs': source });
  const { stdout, stderr } = mustRun(process.execPath, [...nodeFlags, 'main.mjs'], { cwd });
  return { printed: JSON.parse(stdout), stderr };
}
