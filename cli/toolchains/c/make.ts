// Runs a project's Makefile, and finds out which module that made.
import { readdirSync, statSync } from 'node:fs';
import { basename, isAbsolute, join } from 'node:path';
import { InputError } from '../../support/command.js';
import { isFile } from '../../support/files.js';
import { shellWord } from '../../support/shell.js';
import { ask, askToChoose, runTool } from '../process.js';
import { pathFor, type Clang } from './clang.js';

/** From the rules that `make -p` prints: the default goal, or the nearest `.wasm` files that it depends on. */
function goalModules(database: string): string[] {
  const prerequisites = new Map<string, string[]>();
  for (const [, target = '', words = ''] of database.matchAll(/^([^\s#:]+)::?(?: ([^=\n]*))?$/gm))
    prerequisites.set(target, words.split(' '));
  const reached = new Set(/^\.DEFAULT_GOAL :?= (.+)$/m.exec(database)?.slice(1));
  for (const target of reached) {
    if (!target.endsWith('.wasm')) for (const each of prerequisites.get(target) ?? []) reached.add(each);
  }
  return [...reached].filter((target) => target.endsWith('.wasm'));
}

/** Each `.wasm` file in `folder`, and when it was written. */
function modulesIn(folder: string): Map<string, number> {
  const paths = readdirSync(folder).map((name) => join(folder, name));
  const modules = paths.filter((path) => path.endsWith('.wasm') && isFile(path));
  return new Map(modules.map((path) => [path, statSync(path).mtimeMs]));
}

/** For a recipe, which Make expands and a shell then reads. */
const recipeWord = (text: string): string => shellWord(text).replaceAll('$', () => '$$');

/** Gives the module's path. */
export async function runMake(make: string, cwd: string, clang: Clang): Promise<string> {
  const { command, libcTarget, advice } = clang;
  const [program, ...args] = command;
  // By name and through the path, because Make would split a path that has a space.
  const CLANG = [basename(program), ...args.map(recipeWord)].join(' ');
  const env = { PATH: pathFor(program), CLANG, ...(!libcTarget && { LIBC: 'none' }) };
  const before = modulesIn(cwd);
  await runTool(make, [], { cwd, env }, advice);

  const goals = goalModules(ask(make, ['-p', '-n'], { cwd, env }))
    .map((goal) => (isAbsolute(goal) ? goal : join(cwd, goal)))
    .filter(isFile);
  // A Makefile need not name what it makes.
  const after = modulesIn(cwd);
  const present = [...after.keys()];
  const written = present.filter((path) => after.get(path) !== before.get(path));
  const modules = [goals, written].find((paths) => paths.length > 0) ?? present;
  const [module, another] = modules;
  if (!module) throw new InputError(`make left no .wasm file in ${cwd}`);
  if (another)
    throw askToChoose('make left several modules; put the rule for one first in the Makefile', modules);
  return module;
}
