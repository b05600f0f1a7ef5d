// `gims component`: checks a guest, gives its imports and exports their standard names, and has jco wrap it.
import { resolve } from 'node:path';
import { describeContract } from '../../generator/host/descriptor.js';
import { generateWit } from '../../generator/wit/index.js';
import { planLink, type LinkPlan } from '../../runtimes/abi/link.js';
import { GimsError } from '../../runtimes/core/errors.js';
import { linkError } from '../../runtimes/core/link.js';
import { compileModule, isComponent } from '../../runtimes/core/module.js';
import { printable } from '../../runtimes/core/text.js';
import { formatDiagnostics } from '../../spec/diagnostics.js';
import { InputError } from '../support/command.js';
import { loadContract, type LoadedContract } from '../support/contract.js';
import { moduleToReplace, readInput, writeAll } from '../support/files.js';
import { mismatchesOf } from '../support/misbuilt.js';
import { isWit } from '../support/wit.js';
import { PREVIEW_1, wrapInComponent, type World } from './jco.js';
import { renameModule } from './rename.js';
import { standardNames } from './standard-names.js';
import { withStillClock } from './still-clock.js';

export interface ComponentRequest {
  readonly contract: string;
  readonly guest: string;
  readonly out: string;
  readonly world: string | undefined;
}

export async function writeComponent({ contract, guest, out, world }: ComponentRequest): Promise<void> {
  const loaded = await loadContract(contract, { world });
  for (const warning of loaded.warnings) console.error(warning);
  const bytes = readInput(guest);
  if (isComponent(bytes)) throw new InputError(`${guest} cannot be wrapped: it is a component already`);
  const { info } = await compileModule(bytes);
  const plan = planLink(describeContract(loaded.contract), info);
  const mismatches = mismatchesOf(info, plan);
  if (mismatches.length > 0) throw linkError(mismatches);
  const oldWasi = plan.wasiImports.find(({ module }) => module !== PREVIEW_1);
  if (oldWasi) throw new InputError(`${guest} imports ${oldWasi.module}; only ${PREVIEW_1} has an adapter`);
  refuseToOverwrite(out);

  const fromWit = isWit(contract);
  const wit = fromWit ? { witPath: resolve(contract), ...(world && { world }) } : witForm(loaded, plan);
  const { renaming, quiet } = standardNames(loaded.contract, fromWit, info, plan);
  const module = withStillClock(renameModule(bytes, info, renaming), quiet);
  const wasi = plan.wasiImports.length > 0;
  writeAll([{ path: out, content: await wrapInComponent(module, wit, wasi) }]);
  console.log(`Wrote ${printable(out)}${wasi ? ', which imports WASI 0.2' : ''}`);
}

/** WIT has no optional exports, so the world has just those that this guest does. */
function witForm({ contract, file, text }: LoadedContract, plan: LinkPlan): World {
  const exports = contract.exports.filter(({ link }) => plan.exports.has(link));
  const { files, diagnostics } = generateWit({ ...contract, exports });
  const report = formatDiagnostics(diagnostics, file, text);
  if (!files[0]) throw new GimsError('contract', report);
  if (report !== '') console.error(report);
  return { witSource: files[0].text };
}

/** An earlier component may go; anything else, the guest included, is the user's. */
function refuseToOverwrite(path: string): void {
  const old = moduleToReplace(path);
  if (!old?.length || isComponent(old)) return;
  throw new InputError(`${path} exists and is not a component; remove it, or choose another file with --out`);
}
