import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { mustRun, ROOT, run } from './project.js';
import { tool } from './toolchains.js';

/** Runs a shell script in a tmux server of its own, where `"$NODE" "$GIMS"` is the command. */
export function inTerminal(script: string, { cwd, env = process.env, columns = 100 }) {
  const variables = { NODE: process.execPath, GIMS: join(ROOT, 'dist/cli/gims.js'), NO_COLOR: undefined };
  const options = { cwd, env: { ...env, ...variables } };
  const socket = ['-u', '-f', '/dev/null', '-S', 'tmux.socket'];
  const tmux = (...args: string[]) => mustRun(tool('tmux'), [...socket, ...args], options).stdout;
  onTestFinished(() => void run(tool('tmux'), [...socket, 'kill-server'], options));
  tmux('new-session', '-d', '-x', `${columns}`, '-y', '20', 'sh', '-c', script);
  return { tmux, screen: (...flags: string[]) => tmux('capture-pane', '-p', ...flags) };
}
