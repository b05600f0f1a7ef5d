import { dirname, join, relative } from 'node:path';
import { foldersUpFrom, isFile, readInput } from '../../support/files.js';
import { cacheFor, uniqueNameOf } from '../cache.js';
import { findBlock } from '../comment.js';
import { underFolder } from '../process.js';
import type { Built, Source, Toolchain } from '../toolchain.js';
import { cargoBuild, cargoEnvironment } from './cargo.js';
import { configuredTarget } from './config.js';
import { demangled } from './demangle.js';
import { needRust, usualTargets } from './find.js';
import { buildLoneFile } from './lone-file.js';
import { readToml } from './toml.js';
import {
  crateStartedBy,
  onlyCrateIn,
  readWorkspace,
  workspaceIfAny,
  type Crate,
  type Workspace,
} from './workspace.js';

async function buildCrate(crate: Crate, workspace: Workspace, cwd: string): Promise<Built> {
  const target = configuredTarget(cwd);
  const rust = needRust(target ? [target] : usualTargets(crate.isProgram, readToml(crate.manifest)), cwd);
  const { workspace_root: root, target_directory: usualFolder } = workspace;
  // A target folder that has been moved may be shared, so the workspace gets a corner of its own there.
  const isMoved = usualFolder !== join(root, 'target');
  const folder = isMoved ? join(usualFolder, 'gims', uniqueNameOf(root)) : usualFolder;
  const options = { cwd, env: cargoEnvironment(folder, rust), rename: underFolder(relative('.', root)) };
  const selection = [
    '--manifest-path',
    crate.manifest,
    ...(crate.isProgram ? ['--bin', crate.name] : ['--lib']),
  ];
  const module = await cargoBuild(rust, selection, options, () => cacheFor(root));
  return {
    bytes: await demangled(readInput(module)),
    path: relative('.', join(usualFolder, relative(folder, module))),
  };
}

/** The first file of a project's crate needs that project, unless it has a contract or a manifest of its own. */
function buildIfInProject(source: Source): Promise<Built> | undefined {
  if (source.contract || findBlock('cargo', source)) return undefined;
  const folder = foldersUpFrom(dirname(source.path)).find((each) => isFile(join(each, 'Cargo.toml')));
  if (folder === undefined) return undefined;
  const workspace = workspaceIfAny(folder);
  const crate = workspace && crateStartedBy(source.path, workspace);
  return crate && buildCrate(crate, workspace, folder);
}

export const toolchain: Toolchain = {
  async buildProject(folder, starter) {
    const workspace = await readWorkspace(folder);
    const named = starter === undefined ? undefined : crateStartedBy(starter, workspace);
    return buildCrate(named ?? onlyCrateIn(folder, workspace), workspace, folder);
  },

  async buildFile(source) {
    return (await buildIfInProject(source))?.bytes ?? buildLoneFile(source);
  },
};
