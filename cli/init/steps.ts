// The commands that `gims init` tells the user to run next.

export type Step = [command: string, purpose: string];

/** `isLocal` is whether gims is installed in the project, where only `npx` finds its commands. */
export function formatSteps(steps: readonly Step[], isLocal: boolean): string[] {
  const commands = steps.map(([command]) =>
    isLocal && command.startsWith('gims') ? `npx ${command}` : command,
  );
  const width = Math.max(...commands.map((command) => command.length));
  return commands.map((command, index) => `  ${command.padEnd(width)}  # ${steps[index]?.[1]}`);
}
