// The asynchronous bindings, and the worker that they start where a guest cannot be suspended.
import { createHash } from 'node:crypto';
import type { StatementStructures } from 'ts-morph';
import type { Contract, ImportModule } from '../../spec/model.js';
import { isMember } from '../../spec/resources.js';
import { isFunction } from '../../spec/types.js';
import type { GeneratedFile } from '../output.js';
import { quote } from '../text.js';
import { bindingsFile } from './bindings-file.js';
import { classesIn } from './groups.js';
import { declareBindings, declareLoaders, Expression, literal } from './loaders.js';
import { className, isStaticOnHost, keyOf, memberKey } from './names.js';
import { printFile, toJavaScript } from './print.js';

const ABOUT_WORKER = `The asynchronous bindings start this. It is the synchronous bindings, with the host on
another thread. A worker may have no loader for TypeScript, so there is always a
worker.mjs. A worker.mts beside it is for a compiler that writes to another folder.`;

const ABOUT_STARTER = `// Finds the worker. It is always an ES module, so that the bindings may be compiled to CommonJS.`;

const IMPORT_STARTER = "import * as workerFile from './start-worker.mjs';";

export function generateAsync(
  contract: Contract,
  runtime: string,
  js: boolean,
  index: GeneratedFile,
): GeneratedFile[] {
  // The synchronous bindings say all that the two threads must agree on.
  const stamp = fitsWorker(contract) && createHash('sha256').update(index.text).digest('hex').slice(0, 16);
  const bindings = bindingsFile(contract, {
    path: 'async.ts',
    title: 'Asynchronous host bindings',
    runtime: `${runtime}/async`,
    imports: stamp ? [IMPORT_STARTER] : [],
    callings: stamp ? ['suspending', 'worker'] : ['suspending'],
    opening: declareLoaders,
    closing: stamp ? declareWithWorker(contract, stamp) : [declareBindings(contract)],
  });
  const files = js ? toJavaScript(bindings) : [bindings];
  if (!stamp) return files;

  const service = {
    stamp,
    hasResources: contract.resources.length > 0,
    host: Object.fromEntries(contract.imports.map((module) => [keyOf(module), outlineOf(contract, module)])),
  };
  const worker = bindingsFile(contract, {
    path: 'worker.mts',
    title: 'The worker',
    about: ABOUT_WORKER,
    runtime: `${runtime}/worker`,
    callings: ['direct'],
    opening: () => [],
    closing: [declareBindings(contract), `\nabi.serve(bindings, ${literal(service)});`],
  });
  const modules = [starterOfWorker(`${runtime}/async`), worker];
  return [
    ...files,
    ...modules.flatMap((file) => [...toJavaScript(file, { declarations: false }), ...(js ? [] : [file])]),
  ];
}

/** Threads can share neither a global nor a memory that is not made for it. */
function fitsWorker({ imports, exports }: Contract): boolean {
  return (
    imports.every(({ entries }) => entries.every(isFunction)) &&
    exports.every(({ kind }) => kind !== 'global')
  );
}

function declareWithWorker(contract: Contract, stamp: string): (StatementStructures | string)[] {
  const worker = {
    stamp,
    beside: new Expression('workerFile.beside'),
    start: new Expression('workerFile.start'),
    bindImports: new Expression('bindWorkerImports'),
    bindExports: new Expression('bindWorkerExports'),
  };
  return [declareBindings(contract, { worker })];
}

/** Bundlers find a worker only by these very words. */
function starterOfWorker(runtime: string): GeneratedFile {
  return printFile(
    'start-worker.mts',
    [ABOUT_STARTER, ''],
    [
      `import type { WorkerClass } from ${quote(runtime)};`,
      "import type {} from './worker.mjs';",
      '\ndeclare const Worker: WorkerClass;\n',
      'export const beside: string = import.meta.url;',
      "export const start = (): object => new Worker(new URL('./worker.mjs', import.meta.url), { type: 'module' });",
    ],
  );
}

function outlineOf(contract: Contract, module: ImportModule): object {
  const classes = classesIn(contract, module).map(({ resource, members }): [string, object] => {
    const methods = members.filter(({ member }) => member.role === 'method');
    const statics = members.filter(isStaticOnHost);
    return [className(resource), { methods: methods.map(memberKey), statics: statics.map(memberKey) }];
  });
  return {
    functions: module.entries.filter((entry) => !isMember(entry)).map(keyOf),
    classes: Object.fromEntries(classes),
  };
}
