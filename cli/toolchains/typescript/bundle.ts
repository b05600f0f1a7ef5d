// From the author's files, their packages and the glue to one script.
import { dirname, relative, resolve, sep } from 'node:path';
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
  logLevel: 'silent',
  outfile: 'bundle.js',
} satisfies BuildOptions;

function resolver({ entry, glue }: Sources): Plugin {
  const paths = new Map([
    ['#gims', resolve(glue, 'index.ts')],
    ['gims:glue', resolve(glue, 'glue.ts')],
    ['gims:source', entry],
    ['gims:serve', resolve(RUNTIMES, 'script/serve.js')],
    ['gims/abi/v1/guest', resolve(RUNTIMES, 'script/v1.js')],
  ]);
  return {
    name: 'gims',
    setup(build) {
      build.onResolve({ filter: /^#?gims/ }, ({ path }) => {
        if (path === 'gims:engine/shell') return { external: true };
        return paths.has(path) ? { path: paths.get(path)! } : undefined;
      });
    },
  };
}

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

  /** The names that the author's module exports. */
  async exportedNames(): Promise<string[]> {
    const { metafile, warnings } = await this.#build({ entryPoints: [this.#sources.entry] });
    await this.#print(warnings, 'warning');
    return Object.values(metafile?.outputs ?? {}).flatMap(({ exports }) => exports);
  }

  async bundle(links: Links): Promise<string> {
    const { outputFiles = [] } = await this.#build({
      stdin: { contents: entryOf(links) },
      // The bundle names some files, by their paths from here.
      absWorkingDir: this.#sources.root,
      sourcemap: 'external',
      sourcesContent: false,
    });
    const textOf = (extension: string): string =>
      outputFiles.find(({ path }) => path.endsWith(extension))?.text ?? '';
    const code = textOf('.js');
    const origins = originsOf(code, textOf('.map'), (source) => this.#nameOf(source));
    return `${code}\nconst GIMS_ORIGINS = ${JSON.stringify(origins)};\n`;
  }

  #nameOf(source: string): string | undefined {
    const { glue, root } = this.#sources;
    const path = fileURLToPath(new URL(source, pathToFileURL(resolve(root, OPTIONS.outfile))));
    const isOurs = source === '<stdin>' || dirname(path) === glue || path.startsWith(RUNTIMES + sep);
    // Where packages are kept is the building machine's business.
    return isOurs
      ? undefined
      : relative(root, path)
          .replaceAll(sep, '/')
          .replace(/^.*\/(?=node_modules\/)/, '');
  }

  async #build(options: BuildOptions): Promise<BuildResult> {
    try {
      return await this.#esbuild.build({ ...OPTIONS, ...options, plugins: [resolver(this.#sources)] });
    } catch (cause) {
      const { errors } = cause as Partial<BuildFailure>;
      if (!errors) throw cause;
      await this.#print(errors.map(explained), 'error');
      throw new InputError('esbuild failed');
    }
  }

  async #print(messages: Message[], kind: 'warning' | 'error'): Promise<void> {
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
