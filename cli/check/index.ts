// The link check of generated bindings, on files and without an instance.
import { describeContract } from '../../generator/host/descriptor.js';
import type { ContractDescription } from '../../runtimes/abi/description.js';
import { fingerprintsIn } from '../../runtimes/abi/names.js';
import { hasKnownType } from '../../runtimes/abi/outline.js';
import { GimsError } from '../../runtimes/core/errors.js';
import { findImportMismatches, Mismatches } from '../../runtimes/core/link.js';
import { isComponent } from '../../runtimes/core/module.js';
import type { Bytes } from '../../runtimes/core/source.js';
import { printable } from '../../runtimes/core/text.js';
import { wasiSignature } from '../../runtimes/wasi/session.js';
import type { Contract } from '../../spec/model.js';
import { InputError } from '../support/command.js';
import { readInput } from '../support/files.js';
import { linkGuest } from '../support/link-guest.js';
import { mismatchesOf } from '../support/misbuilt.js';
import { readModuleFile } from '../support/module-file.js';

/** `gims check --json` prints this as it is. */
export interface Report {
  readonly ok: boolean;
  readonly modules: readonly ModuleReport[];
}

interface ModuleReport {
  readonly file: string;
  readonly ok: boolean;
  /** A file that cannot be read or is no module has that as its one mismatch. */
  readonly mismatches: readonly string[];
  readonly hasFingerprints: boolean;
  readonly needsWasi: boolean;
  /** Left out for a core module. */
  readonly isComponent?: true;
}

export async function checkModules(contract: Contract, files: readonly string[]): Promise<Report> {
  const description = describeContract(contract);
  const modules: ModuleReport[] = [];
  for (const file of files) modules.push(await checkModule(description, file));
  return { ok: modules.every(({ ok }) => ok), modules };
}

/** Text passes only under its own extension: in a `.wasm` file, `load` would refuse it. */
export async function readGuest(file: string): Promise<Bytes> {
  return /\.wat$/i.test(file) ? readModuleFile(file) : readInput(file);
}

async function checkModule(contract: ContractDescription, file: string): Promise<ModuleReport> {
  try {
    const bytes = await readGuest(file);
    const { info, plan } = await linkGuest(bytes, contract);
    const wasiImports = plan.wasiImports.filter(hasKnownType);
    const ofWasi = findImportMismatches(wasiImports, ({ module, name }) => wasiSignature(module, name));
    const mismatches = new Mismatches().add(...mismatchesOf(info, plan), ...ofWasi).list();
    const hasFingerprints = info.exports.some(({ name }) => fingerprintsIn(name).length > 0);
    return {
      file,
      ok: mismatches.length === 0,
      mismatches,
      hasFingerprints,
      needsWasi: wasiImports.length > 0,
      ...(isComponent(bytes) && { isComponent: true }),
    };
  } catch (error) {
    if (!(error instanceof GimsError || error instanceof InputError)) throw error;
    return { file, ok: false, mismatches: [error.message], hasFingerprints: false, needsWasi: false };
  }
}

export function formatReport({ modules }: Report): string {
  return modules.flatMap(linesOf).map(printable).join('\n');
}

function linesOf({ file, ok, mismatches, hasFingerprints, needsWasi, isComponent }: ModuleReport): string[] {
  if (!ok) {
    const count = mismatches.length === 1 ? '1 problem' : `${mismatches.length} problems`;
    return [
      `${file}: ${count}`,
      ...mismatches.flatMap((mismatch) =>
        mismatch.split('\n').map((line, index) => `  ${index === 0 ? '-' : ' '} ${line}`),
      ),
    ];
  }
  const notes = [
    ...(hasFingerprints || isComponent
      ? []
      : ['no fingerprints, so only names and core signatures were compared']),
    ...(isComponent ? ['needs the `components` option'] : []),
    ...(needsWasi ? ['needs the `wasi` option'] : []),
  ];
  return [`${file}: ok${notes.length > 0 ? ` (${notes.join('; ')})` : ''}`];
}
