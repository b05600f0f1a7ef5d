// Matches a component with a contract: first by its own types, and then as the core module that it has become.
import type { ContractDescription, EntryDescription } from '../abi/description.js';
import { planLink, type LinkPlan } from '../abi/link.js';
import { ALLOCATOR_NAMES, cleanUpName } from '../abi/names.js';
import type { Outline } from '../abi/outline.js';
import { importName, Mismatches } from '../core/link.js';
import { quoted, shortened } from '../core/text.js';
import { TypeComparer } from './compare.js';
import { ContractTypes, importFinder } from './contract-types.js';
import { allocatorNamesOf, exportNameOf, handleImportOf, importNameOf } from './core-names.js';
import type { Carriage, Component, ExportedFunction, FunctionType } from './model.js';
import { describePrivateImports } from './private-resources.js';

const OLD_BINDINGS = 'these bindings have no types to compare a component with; run gims-gen again';

/** `linked` is the module from `linkComponent`. */
export function planComponent(
  contract: ContractDescription,
  component: Component,
  linked: Outline,
): LinkPlan {
  const plan = planLink(
    { ...contract, imports: [...contract.imports, describePrivateImports(linked)] },
    linked,
  );
  const entries = [...contract.imports.flatMap((module) => module.entries), ...contract.exports];
  if (entries.some(({ fingerprint, signature }) => fingerprint && !signature))
    return { ...plan, mismatches: [OLD_BINDINGS] };
  const byName = new Map(component.exports.map((each) => [exportNameOf(each.exportedAs), each]));
  const used = contract.exports.flatMap((entry) => {
    const exported = byName.get(plan.exports.get(entry.link) ?? '');
    return exported ? [{ entry, exported }] : [];
  });

  const check = new ComponentCheck(contract, component);
  check.imports();
  check.ownResources();
  for (const { entry, exported } of used) check.export(entry, exported);
  const allocator = check.allocatorOf(used.map(({ exported }) => exported));
  // What differs in the core signatures of these would only say it again, and less well.
  const explained = check.faultyLabels;
  const others = plan.mismatches.filter((text) => !explained.some((label) => text.includes(label)));
  return {
    ...plan,
    isOfComponent: true,
    mismatches: check.mismatches.add(...others).list(),
    exports: allocator ? new Map(plan.exports).set(ALLOCATOR_NAMES[0], allocator) : plan.exports,
  };
}

class ComponentCheck {
  readonly mismatches = new Mismatches();
  readonly faultyLabels: string[] = [];
  readonly #component: Component;
  readonly #findImport: ReturnType<typeof importFinder>;
  readonly #types: ContractTypes;
  readonly #comparer: TypeComparer;

  constructor(contract: ContractDescription, component: Component) {
    this.#component = component;
    this.#findImport = importFinder(contract);
    this.#types = new ContractTypes(contract);
    this.#comparer = new TypeComparer((resource) => {
      const place = component.resources.get(resource);
      return {
        inContract: this.#findImport(handleImportOf(component, resource, 'drop'))?.resource,
        inComponent: place ? exportNameOf(place) : 'of its own',
      };
    });
  }

  imports(): void {
    for (const { importedAs, type } of this.#component.imports) {
      const names = importNameOf(importedAs);
      const label = importName(names);
      const entry = this.#findImport(names);
      if (entry) this.#compare(label, entry, type);
      else if (!names.module.startsWith('wasi:')) {
        this.#report(label, `the component imports ${label}, which the contract does not have`);
      }
    }
    for (const each of this.#component.canonFunctions) {
      if (each.origin === 'import')
        this.#checkEncoding(importName(importNameOf(each.importedAs)), each.carriage);
    }
  }

  /** Two compatible versions of an interface would share their handles, and one destructor would get them all. */
  ownResources(): void {
    const labels = new Map<EntryDescription | undefined, string>();
    for (const [resource, place] of this.#component.resources) {
      if (!('owner' in resource)) continue;
      const entry = this.#findImport(handleImportOf(this.#component, resource, 'drop'));
      const [rival, label] = [labels.get(entry), quoted(exportNameOf(place))];
      if (entry && rival)
        this.mismatches.add(`${rival} and ${label} could each be the contract's ${entry.resource}`);
      labels.set(entry, label);
    }
  }

  export(entry: EntryDescription, { exportedAs, type, carriage }: ExportedFunction): void {
    const name = exportNameOf(exportedAs);
    const label = quoted(name);
    if (!this.#compare(label, entry, type)) this.faultyLabels.push(quoted(cleanUpName(name)));
    this.#checkEncoding(label, carriage);
  }

  /** The name of the export that allocates the arguments of `exports`, if any has some. */
  allocatorOf(exports: readonly ExportedFunction[]): string | undefined {
    const [first, ...rest] = exports.filter(({ carriage }) => carriage.allocator);
    const other = rest.find(({ carriage }) => carriage.allocator !== first?.carriage.allocator);
    if (first && other) {
      const labels = [first, other].map(({ exportedAs }) => quoted(exportNameOf(exportedAs)));
      this.mismatches.add(
        `${labels.join(' and ')} have different allocators, but gims uses one for all exports`,
      );
    }
    return first?.carriage.allocator && allocatorNamesOf(this.#component).get(first.carriage.allocator);
  }

  /** Returns whether the types agree. */
  #compare(label: string, { signature }: EntryDescription, type: FunctionType): boolean {
    // The contract has turned the comparison off.
    if (signature === undefined) return true;
    const difference = this.#comparer.compare(type, this.#types.readFunction(signature));
    if (!difference) return true;
    const { place, inComponent, inContract } = difference;
    const where = place && `, at ${shortened(place)}`;
    this.#report(
      label,
      `${label}${where}: the component has ${inComponent}, but the contract has ${inContract}`,
    );
    return false;
  }

  #checkEncoding(label: string, { encoding = 'utf8' }: Carriage): void {
    if (encoding !== 'utf8')
      this.mismatches.add(`${label} has string-encoding=${encoding}, but gims passes only utf8`);
  }

  #report(label: string, text: string): void {
    this.mismatches.add(text);
    this.faultyLabels.push(label);
  }
}
