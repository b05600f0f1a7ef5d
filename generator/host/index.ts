import type { Contract } from '../../spec/model.js';
import type { GeneratedFile } from '../output.js';
import { generateAsync } from './async.js';
import { bindingsFile, importRuntime } from './bindings-file.js';
import { declareBindings, declareLoaders } from './loaders.js';
import { printFile, toJavaScript } from './print.js';
import type { Style } from './style-names.js';
import { declareStyle } from './styles.js';

export interface HostOptions {
  /** `.js` and `.d.ts` instead of `.ts`. */
  readonly js?: boolean | undefined;
  readonly async?: boolean | undefined;
  readonly styles?: readonly Style[] | undefined;
  /** Where the generated code finds its runtime. */
  readonly runtime?: string | undefined;
}

export function generateHost(contract: Contract, options: HostOptions = {}): GeneratedFile[] {
  const { js = false, runtime = 'gims/abi/v1' } = options;
  const index = bindingsFile(contract, {
    path: 'index.ts',
    title: 'Host bindings',
    runtime,
    callings: ['direct'],
    opening: declareLoaders,
    closing: [declareBindings(contract)],
  });
  const styled = (options.styles ?? []).map((style) =>
    printFile(`${style}.ts`, [''], [importRuntime(runtime), ...declareStyle(contract, style)]),
  );
  return [
    ...[index, ...styled].flatMap((file) => (js ? toJavaScript(file) : [file])),
    ...(options.async ? generateAsync(contract, runtime, js, index) : []),
  ];
}
