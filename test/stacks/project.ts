// A user's project, outside this checkout, with the packed package installed.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { wat2wasm } from 'gims';
import { codeBlocksOf, shell } from '../package/guide.js';
import { ROOT } from '../support/project.js';
import { tool } from '../support/toolchains.js';

/** These read files or drive hardware. Any other entry point must bundle for a browser. */
const NOT_FOR_BROWSERS = ['./generator', './reload', './blinkt', './schema.json'];

const QUIET =
  'DO_NOT_TRACK=1 DENO_NO_UPDATE_CHECK=1 NO_UPDATE_NOTIFIER=1 pnpm_config_update_notifier=false NO_COLOR=1';

/** What app/exercise.mjs reports. The gas is counted from app/plugin.wat. */
export const WORKS = {
  echo: 'Grüße, 語',
  sum: 110,
  gasUsed: 102,
  growth: [-1, 1],
  gas: 'out-of-gas',
  time: 'timeout',
};

/** What app/main.mjs reports. */
export const ALL_WORKS = {
  emptyEntryPoints: 0,
  sharesErrors: true,
  sync: WORKS,
  async: WORKS,
  worker: WORKS,
};

export const entryPoints = Object.keys(JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).exports);

export const importsOf = (entries: string[]) =>
  entries.map((entry, index) => `import * as entry${index} from 'gims${entry.slice(1)}';\n`).join('');

export class Project {
  readonly home = mkdtempSync(join(tmpdir(), 'gims-stacks-'));
  readonly folder = join(this.home, 'app');

  /** It is CommonJS, as `npm init` makes it. */
  async install() {
    shell(
      `npm pack --ignore-scripts --silent --pack-destination ${this.home} && mv ${this.home}/gims-*.tgz ${this.home}/gims.tgz`,
      ROOT,
    );
    cpSync(join(import.meta.dirname, 'app'), this.folder, { recursive: true });
    const text = readFileSync(join(this.folder, 'plugin.wat'), 'utf8');
    const entries = entryPoints.filter((entry) => !NOT_FOR_BROWSERS.includes(entry));
    this.write({
      'package.json': '{ "name": "app", "type": "commonjs" }',
      'plugin.wasm': await wat2wasm(text),
      'generated.mjs': `${importsOf(entries)}
        export const entryPoints = [${entries.map((_, index) => `entry${index}`).join()}];
        export const text = ${JSON.stringify(text)};`,
    });
    this.run('npm install ../gims.tgz');
    this.run('node_modules/.bin/gims-gen contract.yaml --js --async --guest none');
  }

  write(files: Record<string, string | Uint8Array>) {
    for (const [path, content] of Object.entries(files)) {
      mkdirSync(dirname(join(this.folder, path)), { recursive: true });
      writeFileSync(join(this.folder, path), content);
    }
  }

  /** Saves the code blocks of docs/stacks.md that open with these files' names. */
  writeFromDocs(...paths: string[]) {
    const blocks = codeBlocksOf('docs/stacks.md');
    for (const path of paths)
      this.write({ [path]: blocks.find(({ code }) => code.startsWith(`// ${path}\n`))!.code });
  }

  /** Runs a script that must succeed, with the other stacks on its path. Returns its output, warnings included. */
  run(script: string) {
    const path = `${tool('other stacks')}/.bin:$PATH`;
    return shell(`export ${QUIET} DENO_DIR=${this.home}/deno PATH=${path}\n{ ${script}\n} 2>&1`, this.folder);
  }

  /** Fails on a warning too, since that is not JSON. */
  report(script: string) {
    const output = this.run(`timeout 120 ${script}`);
    try {
      return JSON.parse(output);
    } catch {
      throw new Error(`${script} printed:\n${output}`);
    }
  }

  remove() {
    rmSync(this.home, { recursive: true, force: true });
  }
}
