import { compileModule, isComponent } from '../../runtimes/core/module.js';
import { printable } from '../../runtimes/core/text.js';
import { formatExtern, type MemoryDescription } from '../../runtimes/wasm/types.js';
import { printableJson } from '../support/json.js';
import { readModuleFile } from '../support/module-file.js';
import type { ComponentReport } from './component.js';
import { reportOn, type Report, type ResourceReport } from './report.js';

/** A longer name does not push the other rows' types off the screen. */
const MAX_NAME_COLUMN = 48;
const PAGE_BYTES = 1 << 16;

type Row = readonly [name: string, detail: string];

const count = (amount: number, noun: string): string => `${amount} ${noun}${amount === 1 ? '' : 's'}`;

/** Quotes a name that could otherwise be missed or misread. */
const shown = (name: string): string =>
  /^[^\s"\\]+$/.test(name) ? printable(name) : `"${printable(name.replace(/["\\]/g, '\\$&'))}"`;

function sizeOf(pages: number): string {
  const units = ['KiB', 'MiB', 'GiB'];
  let size = (pages * PAGE_BYTES) / 1024;
  for (; size >= 1024 && units.length > 1; size /= 1024) units.shift();
  return `${count(pages, 'page')} (${Number(size.toFixed(1))} ${units[0]})`;
}

function describeMemory({ min, max, shared, is64 }: MemoryDescription): string {
  const limit = max === undefined ? 'no maximum' : `at most ${sizeOf(max)}`;
  return `${sizeOf(min)}, ${limit}${shared ? ', shared' : ''}${is64 ? ', 64-bit' : ''}`;
}

function memoryRows(memories: readonly MemoryDescription[]): Row[] {
  return memories.map((memory, index) => [String(index), describeMemory(memory)]);
}

function describeResource({ implementer, in: holder, members }: ResourceReport): string {
  const names = members.map(({ role, name }) => (role === 'static' ? `static ${name}` : name));
  const where = holder === null ? '' : `, in ${shown(holder)}`;
  return `the ${implementer}'s${where}${names.length > 0 ? `: ${names.join(', ')}` : ''}`;
}

function section(title: string, rows: readonly Row[]): string {
  if (rows.length === 0) return `${title}: none`;
  const width = rows.reduce(
    (most, [{ length }]) => (length > MAX_NAME_COLUMN ? most : Math.max(most, length)),
    0,
  );
  return [`${title}:`, ...rows.map(([name, detail]) => `  ${name.padEnd(width)}  ${detail}`)].join('\n');
}

function formatReport(path: string, report: Report): string {
  const { size, wasi, imports, exports, resources, memories, customSections, fingerprints } = report;
  const summary = [
    `${printable(path)}: ${count(size, 'byte')}`,
    `WASI: ${wasi ? `${wasi.version} (${wasi.kind})` : 'none'}`,
    ...(fingerprints.length > 0 ? [`Contract fingerprints: ${count(fingerprints.length, 'function')}`] : []),
  ];
  const sections: Record<string, Row[]> = {
    Imports: imports.map(({ module, name, type }) => [`${shown(module)}.${shown(name)}`, formatExtern(type)]),
    Exports: exports.map(({ name, type }) => [shown(name), formatExtern(type)]),
    ...(resources.length > 0 && { Resources: resources.map((each) => [each.name, describeResource(each)]) }),
    Memories: memoryRows(memories),
    'Custom sections': customSections.map(({ name, size }) => [shown(name), count(size, 'byte')]),
  };
  return [summary.join('\n'), ...Object.entries(sections).map((each) => section(...each))].join('\n\n');
}

function formatComponentReport(
  path: string,
  { size, component, wasi, memories, wit }: ComponentReport,
): string {
  const summary = [
    `${printable(path)}: ${count(size, 'byte')}`,
    `Component: ${count(component.coreModules, 'core module')} in ${count(component.coreInstances, 'instance')}`,
    `WASI: ${wasi ? `${wasi.version} (${wasi.kind})` : 'none'}`,
    ...(wasi?.interfaces ?? []).map((name) => `  ${name}`),
  ];
  return [summary.join('\n'), section('Memories', memoryRows(memories)), wit.trimEnd()].join('\n\n');
}

export async function inspect(path: string, format: 'text' | 'json'): Promise<string> {
  const bytes = await readModuleFile(path);
  if (isComponent(bytes)) {
    const report = (await import('./component.js')).reportOnComponent(bytes, path);
    return format === 'json' ? printableJson(report, 2) : formatComponentReport(path, report);
  }
  const report = reportOn(await compileModule(bytes));
  return format === 'json' ? printableJson(report, 2) : formatReport(path, report);
}
