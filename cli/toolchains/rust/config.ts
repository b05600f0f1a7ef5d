// The target that a project's Cargo configuration asks for. No stable Cargo command tells it.
import { homedir } from 'node:os';
import { join } from 'node:path';
import { printable } from '../../../runtimes/core/text.js';
import { foldersUpFrom, isFile } from '../../support/files.js';
import { askToChoose } from '../process.js';
import { readToml, tableIn } from './toml.js';

/** `build.target` from the first place that sets it, in Cargo's order. */
function findSetting(cwd: string): { targets: string[]; origin: string } | undefined {
  const { CARGO_BUILD_TARGET, CARGO_HOME = join(homedir(), '.cargo') } = process.env;
  if (CARGO_BUILD_TARGET) return { targets: [CARGO_BUILD_TARGET], origin: 'CARGO_BUILD_TARGET' };
  for (const folder of [...foldersUpFrom(cwd).map((each) => join(each, '.cargo')), CARGO_HOME]) {
    const origin = [join(folder, 'config'), join(folder, 'config.toml')].find(isFile);
    if (origin === undefined) continue;
    const { target } = tableIn(readToml(origin), 'build');
    if (target !== undefined) return { targets: [target].flat().map(String), origin };
  }
  return undefined;
}

/** The configured target, if that is one for wasm32. */
export function configuredTarget(cwd: string): string | undefined {
  const setting = findSetting(cwd);
  if (!setting) return undefined;
  const { targets, origin } = setting;
  const forWasm = targets.filter((target) => target.startsWith('wasm32'));
  if (forWasm.length > 1)
    throw askToChoose(`${origin} names several targets; set CARGO_BUILD_TARGET to one of them`, forWasm);
  if (forWasm.length === 0)
    console.error(printable(`warning: building for wasm32, not for ${targets.join(', ')} as ${origin} says`));
  return forWasm[0];
}
