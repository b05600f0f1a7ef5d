// Links the engine's component and the shell into one core module, which shows the host only the shell.
import { Additions } from '../../../runtimes/components/link/additions.js';
import { InstanceCopier, type Linked } from '../../../runtimes/components/link/instance.js';
import { Numbering } from '../../../runtimes/components/link/numbering.js';
import { Output } from '../../../runtimes/components/link/output.js';
import type { CanonFunction, Component, Definition } from '../../../runtimes/components/model.js';
import { instantiate } from '../../../runtimes/components/read/core-instances.js';
import { readComponent } from '../../../runtimes/components/read/index.js';
import type { Bytes } from '../../../runtimes/core/source.js';
import { leb, name } from '../../../runtimes/wasm/encode.js';
import * as format from '../../../runtimes/wasm/format.js';
import { UNREACHABLE } from '../../../runtimes/wasm/opcodes.js';
import { readModule } from '../../../runtimes/wasm/reader.js';
import type { FunctionSignature, ModuleImport } from '../../../runtimes/wasm/types.js';

const ENGINE = 'gims:engine';

/** What the shell imports from the engine. */
function offersOf({ exports }: Component): Map<string, Definition | undefined> {
  return new Map(
    exports.flatMap(({ exportedAs, core, cleanUp, carriage }): [string, Definition | undefined][] => [
      [exportedAs.name, core],
      [`after ${exportedAs.name}`, cleanUp],
      ...(carriage.allocator ? Object.entries({ memory: carriage.memory, realloc: carriage.allocator }) : []),
    ]),
  );
}

/** The shell's export for an import of the engine's. A script can reach no more of WASI through it than the clocks. */
function servedAs(canon: CanonFunction): string | undefined {
  if (canon.origin !== 'import') return undefined;
  const { interface: from = '', name } = canon.importedAs;
  if (from === `${ENGINE}/shell`) return `${ENGINE}/${name}`;
  return name === 'now' ? from.replace(/^wasi:clocks(.*)@.*/, `${ENGINE}$1`) : undefined;
}

export function linkWithShell(engineBytes: Bytes, shellBytes: Bytes): Bytes {
  const engine = readComponent(engineBytes);
  const offers = offersOf(engine);
  const info = readModule(shellBytes);
  const fromHost = new Map<Definition, ModuleImport>();
  const shell = instantiate({ bytes: shellBytes, info }, (wanted) => {
    const offer = wanted.module === ENGINE && offers.get(wanted.name);
    if (offer) return offer;
    const standIn: Definition = { origin: 'trap', type: wanted.type as FunctionSignature };
    fromHost.set(standIn, wanted);
    return standIn;
  });

  const instances = [...engine.coreInstances, shell];
  const numbering = new Numbering(instances, fromHost.size);
  const additions = new Additions(numbering.counts.type, numbering.counts.function);
  const linked: Linked = { output: new Output(), constants: new Map(), referenced: new Set(), startUp: [] };
  const { output } = linked;

  for (const [standIn, wanted] of fromHost) {
    numbering.set(standIn, output.countOf(format.IMPORT_SECTION));
    const type = leb(additions.typeIndexOf(wanted.type as FunctionSignature));
    output.add(format.IMPORT_SECTION, [name(wanted.module), name(wanted.name), format.FUNCTION_KIND, type]);
  }
  const exports = new Map(
    info.exports.map(({ name, type, index }) => [
      name,
      numbering.indexOf(shell.definitions[type.kind][index]!),
    ]),
  );
  for (const canon of engine.canonFunctions) {
    const served = exports.get(servedAs(canon) ?? ENGINE);
    numbering.set(canon, served ?? additions.addFunction(canon.type, UNREACHABLE));
  }
  for (const instance of instances) {
    const copier = new InstanceCopier(instance.module, numbering.indicesOf(instance), linked);
    copier.copyTypes();
    copier.copyItems();
  }
  for (const [exported, index] of exports) {
    const kind = exported === 'memory' ? format.MEMORY_KIND : format.FUNCTION_KIND;
    if (!exported.startsWith(`${ENGINE}/`))
      output.add(format.EXPORT_SECTION, [name(exported), kind, leb(index)]);
  }
  // A snapshot has been started already, and the engine is C and Rust, which take no references to functions.
  if (linked.startUp.length > 0 || linked.referenced.size > 0)
    throw new Error('the engine is not as gims expects');
  additions.writeTo(output);
  return output.finish([]);
}
