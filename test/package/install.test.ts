// What a new user does, in a fresh clone outside this checkout. These tests install from the npm registry.
import {
  cpSync,
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { mustRun, ROOT } from '../support/project.js';
import { describeWith } from '../support/toolchains.js';
import { codeBlocksOf, follow, shell } from './guide.js';

const SLOW = 900_000;
const [firstScreen, ...firstPlugIn] = codeBlocksOf('README.md');
const [start, test] = firstScreen!.code.split('\n').map((line) => line.replace(/\s*#.*/, ''));

describeWith(['a git checkout'], 'a fresh clone', () => {
  let home: string;
  let clone: string;
  let tour: string;

  beforeAll(() => {
    home = mkdtempSync(join(tmpdir(), 'gims-user-'));
    clone = join(home, 'gims');
    const { stdout } = mustRun('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
      cwd: ROOT,
    });
    for (const file of stdout.split('\0')) {
      if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(clone, file));
    }
    shell(
      'git init -q && git add -A && git -c user.name=test -c user.email=test@example.com commit -qm copy',
      clone,
    );
    tour = shell(start!, clone);
    shell('npm pack', clone);
  }, SLOW);

  afterAll(() => rmSync(home, { recursive: true, force: true }), SLOW);

  it("runs the README's first command, and leaves nothing for git to see", () => {
    expect(tour).toMatch(/\[Y Y Y Y \. \. \. \.\] +battery +49%[^]*\[R( \.){7}\].*pulser[^]*Next/);
    expect(shell('git status --porcelain', clone)).toBe('');
  });

  it('packs nothing that the tour built', () => {
    const tracked = shell('git ls-files', clone).split('\n');
    const packed = shell('tar -tzf gims-*.tgz', clone)
      .replace(/^package\//gm, '')
      .split('\n');
    expect(packed).toContain('examples/tour/start.js');
    expect(packed.filter((file) => !file.startsWith('dist/') && !tracked.includes(file))).toEqual([]);
  });

  it("has the README's test command in CI", () => {
    expect(readFileSync(join(ROOT, '.ci/run'), 'utf8').split('\n')).toEqual(
      expect.arrayContaining(test!.split(' && ')),
    );
  });

  it(
    "installs from a git URL, and runs the README's plug-in",
    () => follow(firstPlugIn, join(home, 'readme')),
    SLOW,
  );

  it(
    'installs from a tarball in 40 MB, with every entry point',
    () => {
      const app = join(home, 'packed');
      mkdirSync(app);
      shell('npm init --yes && npm install --omit=dev ../gims/gims-*.tgz', app);
      const files = readdirSync(join(app, 'node_modules'), { recursive: true, encoding: 'utf8' });
      const bytes = files.reduce((sum, file) => sum + lstatSync(join(app, 'node_modules', file)).size, 0);
      expect(bytes).toBeLessThanOrEqual(40e6);

      const entries = Object.keys(JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).exports);
      const imports = entries.map((entry) => `require('gims${entry.slice(1)}');`).join('');
      const guest = `(module (func (export "sensor_update") (param i32 f64) (result f64) (local.get 1)) (func (export "apply") (param i32)))`;
      const host = `import { wat2wasm } from 'gims';
      import { load } from './bindings/indicator/index.js';
      console.log((await load(await wat2wasm('${guest}'), { env: { setLed() {} } })).exports.sensorUpdate(20, 49));`;
      const generate = 'npx gims-gen node_modules/gims/bindings/indicator/contract.yaml --js';
      follow(
        [
          { language: 'js', code: `// entries.cjs\n${imports}` },
          { language: 'js', code: `// host.mjs\n${host}` },
          {
            language: 'sh',
            code: `node entries.cjs && npm pkg set type=module && ${generate} && node host.mjs`,
          },
          { language: 'text', code: '\n49\n' },
        ],
        app,
      );
    },
    SLOW,
  );

  describeWith(['rustc for wasm32'], 'with Rust', () => {
    it(
      'follows the getting-started guide',
      () => follow(codeBlocksOf('docs/getting-started.md'), join(home, 'guide')),
      SLOW,
    );
  });
});
