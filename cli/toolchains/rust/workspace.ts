// What Cargo says about a project, and which of its crates is the guest.
import { realpathSync } from 'node:fs';
import { join, relative } from 'node:path';
import { InputError } from '../../support/command.js';
import { ask, askToChoose, candidates, outputOf } from '../process.js';
import { noRust } from './find.js';
import { readToml, tableIn } from './toml.js';

/** Reads the manifests alone: it fetches nothing, and writes no lock file. */
export const METADATA = ['metadata', '--no-deps', '--format-version=1'];

/** This and the next two are the parts of `cargo metadata`'s answer that gims reads. */
interface Target {
  readonly name: string;
  readonly kind: readonly string[];
  readonly src_path: string;
  readonly 'required-features'?: readonly string[];
}

interface Package {
  readonly id: string;
  readonly manifest_path: string;
  readonly targets: readonly Target[];
  readonly dependencies: readonly { readonly path?: string }[];
}

export interface Workspace {
  readonly packages: readonly Package[];
  readonly workspace_root: string;
  /** From Cargo 1.71. */
  readonly workspace_default_members?: readonly string[];
  readonly target_directory: string;
}

/** A `cdylib` or a program: the crates that become modules. */
export interface Crate {
  readonly name: string;
  readonly isProgram: boolean;
  /** Its first source file. */
  readonly root: string;
  readonly manifest: string;
  readonly needsFeatures: boolean;
}

/** Asks each Cargo in turn, since an old one cannot read a new manifest. */
export function workspaceIfAny(cwd: string): Workspace | undefined {
  for (const cargo of candidates('cargo')) {
    const answer = ask(cargo, METADATA, { cwd });
    if (answer) return JSON.parse(answer) as Workspace;
  }
  return undefined;
}

export async function readWorkspace(cwd: string): Promise<Workspace> {
  const [cargo] = candidates('cargo');
  if (!cargo) throw noRust();
  // The second try is for Cargo's own account of what is wrong.
  return workspaceIfAny(cwd) ?? (JSON.parse(await outputOf(cargo, METADATA, { cwd })) as Workspace);
}

function cratesOf(packages: readonly Package[]): Crate[] {
  return packages.flatMap(({ targets, manifest_path }) =>
    targets
      .filter(({ kind }) => kind.includes('cdylib') || kind.includes('bin'))
      .map((target) => ({
        name: target.name,
        isProgram: target.kind.includes('bin'),
        root: target.src_path,
        manifest: manifest_path,
        needsFeatures: (target['required-features'] ?? []).length > 0,
      })),
  );
}

function isSameFile(first: string, second: string): boolean {
  try {
    return realpathSync(first) === realpathSync(second);
  } catch {
    return false;
  }
}

export function crateStartedBy(file: string, { packages }: Workspace): Crate | undefined {
  return cratesOf(packages).find(({ root }) => isSameFile(root, file));
}

/** What a plain `cargo build` in `folder` would build. */
function defaultPackages(
  folder: string,
  { packages, workspace_default_members: ids }: Workspace,
): readonly Package[] {
  if (ids) return packages.filter(({ id }) => ids.includes(id));
  const members = tableIn(readToml(join(folder, 'Cargo.toml')), 'workspace')['default-members'];
  const manifests = ((members ?? ['.']) as string[]).map((member) => join(folder, member, 'Cargo.toml'));
  const named = packages.filter(({ manifest_path }) =>
    manifests.some((each) => isSameFile(each, manifest_path)),
  );
  return named.length > 0 ? named : packages;
}

export function onlyCrateIn(folder: string, workspace: Workspace): Crate {
  const all = cratesOf(defaultPackages(folder, workspace));
  const unconditional = all.filter(({ needsFeatures }) => !needsFeatures);
  const crates = unconditional.length > 0 ? unconditional : all;
  const [crate, another] = crates;
  if (!crate)
    throw new InputError(
      `${folder} builds no module; a library needs \`crate-type = ["cdylib"]\` under [lib]`,
    );
  if (!another) return crate;
  throw askToChoose(
    `${folder} builds several modules; name the file of the one that you want`,
    crates.map(
      ({ root, name, isProgram }) =>
        `${relative('.', root)}   (${isProgram ? 'program' : 'library'} ${name})`,
    ),
  );
}
