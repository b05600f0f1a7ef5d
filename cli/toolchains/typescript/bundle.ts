// From the author's files, their packages and the glue to one script.
import { basename, dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { BuildFailure, BuildOptions, BuildResult, Message, Plugin } from 'esbuild';
import type { Links } from '../../../generator/guest/typescript/links.js';
import { entryOf } from '../../../generator/guest/typescript/wrapping.js';
import { printable } from '../../../runtimes/core/text.js';
import { InputError } from '../../support/command.js';
import { originsOf } from './origins.js';

type Esbuild = typeof import('esbuild');

/** All are absolute paths. */
export interface Sources {
  /** The author's module. */
  readonly entry: string;
  /** The folder of generated files. */
  readonly glue: string;
  /** What a failure's file is relative to. */
  readonly root: string;
}

const RUNTIMES = fileURLToPath(new URL('../../../runtimes', import.meta.url));

const OPTIONS = {
  bundle: true,
  write: false,
  metafile: true,
  format: 'esm',
  target: 'es2024',
  // runtimes/script/promises.ts says why.
  supported: { 'async-await': false, 'async-generator': false, 'for-await': false, 'top-level-await': false },
  // A package's build for browsers is the one that needs nothing of Node.
  platform: 'browser',
  define: { 'process.env.NODE_ENV': '"production"' },
  // The engine keeps each function's text. Short lines keep the search for a failure's place short.
  minifyWhitespace: true,
  lineLimit: 500,
  sourcesContent: false,
  logLevel: 'silent',
  outfile: 'bundle.js',
} satisfies BuildOptions;

const GLUE_SPECIFIER = '#gims';

/** The author's module and all that it imports, but for the glue. */
export interface Bundle {
  /** With its source map. */
  readonly code: string;
  readonly exports: readonly string[];
}

/** The glue fills in the objects of its index, so there must be only one, however the author imports it. */
function leavingOutGlue({ glue }: Sources): Plugin['setup'] {
  return (build) => {
    build.onResolve({ filter: /^#gims$/ }, () => ({ external: true }));
    build.onLoad({ filter: /index\.ts$/ }, ({ path }) =>
      dirname(path) === glue ? { contents: `export * from '${GLUE_SPECIFIER}';` } : undefined,
    );
  };
}

function joiningGlue({ glue, root }: Sources, { code }: Bundle): Plugin['setup'] {
  const source = resolve(root, '<source>.js');
  const paths = new Map([
    [GLUE_SPECIFIER, resolve(glue, 'index.ts')],
    ['gims:glue', resolve(glue, 'glue.ts')],
    ['gims:source', source],
    ['gims:serve', resolve(RUNTIMES, 'script/serve.js')],
    ['gims/abi/v1/guest', resolve(RUNTIMES, 'script/v1.js')],
  ]);
  return (build) => {
    build.onResolve({ filter: /^[^.]/ }, ({ path }) => {
      const found = paths.get(path);
      return found === undefined ? { external: true } : { path: found };
    });
    build.onLoad({ filter: /<source>\.js$/ }, () => ({ contents: code }));
  };
}

const textOf = ({ outputFiles = [] }: BuildResult, extension: string): string =>
  outputFiles.find(({ path }) => path.endsWith(extension))?.text ?? '';

/** Works in two steps, because esbuild drops no unused code from the imports of a module whose running is put off. */
export class Bundler {
  readonly #esbuild: Esbuild;
  readonly #sources: Sources;

  private constructor(esbuild: Esbuild, sources: Sources) {
    this.#esbuild = esbuild;
    this.#sources = sources;
  }

  static async load(esbuild: string, sources: Sources): Promise<Bundler> {
    return new Bundler((await import(pathToFileURL(esbuild).href)) as Esbuild, sources);
  }

  async bundleSource(): Promise<Bundle> {
    const options = { entryPoints: [this.#sources.entry], sourcemap: 'inline' } satisfies BuildOptions;
    const result = await this.#build(options, leavingOutGlue(this.#sources));
    await this.#print(result.warnings, 'warning');
    const exports = Object.values(result.metafile?.outputs ?? {}).flatMap((output) => output.exports);
    return { code: textOf(result, '.js'), exports };
  }

  /** The script that the engine is given. */
  async addGlue(source: Bundle, links: Links): Promise<string> {
    const options = { stdin: { contents: entryOf(links) }, sourcemap: 'external' } satisfies BuildOptions;
    const result = await this.#build(options, joiningGlue(this.#sources, source));
    const code = textOf(result, '.js');
    const origins = originsOf(code, textOf(result, '.map'), (each) => this.#nameOf(each));
    return `${code}\nconst GIMS_ORIGINS = ${JSON.stringify(origins)};\n`;
  }

  #nameOf(source: string): string | undefined {
    const { glue, root } = this.#sources;
    const path = fileURLToPath(new URL(source, pathToFileURL(resolve(root, OPTIONS.outfile))));
    const isOurs = /^<\w+>/.test(basename(path)) || dirname(path) === glue || path.startsWith(RUNTIMES + sep);
    // Where packages are kept is the building machine's business.
    return isOurs
      ? undefined
      : relative(root, path)
          .replaceAll(sep, '/')
          .replace(/^.*\/(?=node_modules\/)/, '');
  }

  async #build(options: BuildOptions, setup: Plugin['setup']): Promise<BuildResult> {
    try {
      return await this.#esbuild.build({
        ...OPTIONS,
        ...options,
        absWorkingDir: this.#sources.root,
        plugins: [{ name: 'gims', setup }],
      });
    } catch (cause) {
      const { errors } = cause as Partial<BuildFailure>;
      if (!errors) throw cause;
      await this.#print(errors.map(explained), 'error');
      throw new InputError('esbuild failed');
    }
  }

  async #print(messages: Message[], kind: 'warning' | 'error'): Promise<void> {
    for (const { location } of messages.flatMap((message) => [message, ...message.notes])) {
      if (location) location.file = relative('.', resolve(this.#sources.root, location.file));
    }
    for (const text of await this.#esbuild.formatMessages(messages, { kind, color: false }))
      console.error(text.trimEnd().split('\n').map(printable).join('\n'));
  }
}

/** esbuild's own advice, in these cases, is for other programs than a guest. */
function explained(message: Message): Message {
  const note = (text: string): Message['notes'] => [{ text, location: null }];
  if (message.notes.some(({ text }) => text.includes('built into node')))
    return { ...message, notes: note("A guest has none of Node's modules. Ask the host through an import.") };
  if (message.text.startsWith('Could not resolve') && message.notes.length > 0)
    return { ...message, notes: note('If it is a package, add it with `npm install`.') };
  if (message.text.startsWith('Top-level await'))
    return { ...message, text: 'A guest cannot use top-level await' };
  return message;
}
