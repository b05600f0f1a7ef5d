// `gims init --guest`, and the README that every guest project has.
import {
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { shell } from '../package/guide.js';
import { gims, mustRun, ROOT, scratch } from '../support/project.js';
import { describeWith, wasmCargo, type Need } from '../support/toolchains.js';

/** Asked of the command, so that a new language is tested without being listed here. */
const LANGUAGES: string[] = JSON.parse(
  `[${/\[choices: ([^\]]+)/.exec(gims(['init', '--help']).stdout)![1]}]`,
);
const NEEDS: Record<string, Need[]> = {
  rust: ['rustc for wasm32'],
  c: ['clang', 'wasi-libc', 'make'],
  go: ['go'],
  wat: ['wast2json'],
};
const GREETING = 'the guest says: making a greeting\nHello, Ada!\n';

/** Runs the commands that `init` printed, as they are. */
function follow(printed: string, cwd: string) {
  const commands = printed.match(/^ {2}.* # .*/gm)!;
  return shell(`gims() { node '${ROOT}/dist/cli/gims.js' "$@"; }\n${commands.join('\n')}`, cwd);
}

describe.each(LANGUAGES)('gims init --guest %s', (language) => {
  describeWith(NEEDS[language] ?? [], 'writes a project', () => {
    const cwd = scratch();
    const project = join(cwd, 'my app/bindings/First-try/guest', language);

    it('that the commands which it prints build and run, and find up to date', () => {
      const args = ['init', 'my app/api.yaml', '--guest', language, '--name', 'First-try'];
      const { stdout, stderr } = gims(args, { cwd });
      expect(stderr).toBe('');
      expect(follow(stdout, cwd)).toContain(`${GREETING}my app/bindings/First-try is up to date\n`);
    });

    it('whose README says how to build it', () => {
      const readme = readFileSync(join(project, 'README.md'), 'utf8');
      const [, starter, commands, output, declarations] =
        /code in `(.+?)`[^]*?```sh\n([^]*?)```[^]*?then `(.+?)`[^]*?`(.+?)` has them/.exec(readme)!;
      expect([starter, declarations].filter((file) => !existsSync(join(project, file!)))).toEqual([]);

      // The checkout has the packages already.
      const env = language === 'rust' ? wasmCargo().env : process.env;
      const tools = language === 'rust' ? dirname(wasmCargo().cargo) : join(ROOT, 'node_modules/.bin');
      const installed = scratch();
      symlinkSync(join(ROOT, 'dist/cli/gims.js'), join(installed, 'gims'));
      mustRun('sh', ['-ec', commands!.replace('npm install\n', '')], {
        cwd: project,
        env: { ...env, PATH: `${installed}:${tools}:${env.PATH}` },
      });
      expect(gims(['check', 'my app/api.yaml', join(project, output!)], { cwd }).status).toBe(0);
    });
  });
});

describe('gims init --guest', () => {
  it('works in a CommonJS package that has not installed gims, and leaves it CommonJS', () => {
    const cwd = mkdtempSync(join(tmpdir(), 'gims-init-'));
    onTestFinished(() => rmSync(cwd, { recursive: true }));
    writeFileSync(join(cwd, 'package.json'), '{ "type": "commonjs" }');
    const { stdout } = gims(['init', '--guest', 'wat'], { cwd });
    // npm would build the linked checkout again, under the other tests.
    expect(follow(stdout.replace('npm install', '$& --ignore-scripts'), cwd)).toContain(GREETING);
    expect(readFileSync(join(cwd, 'package.json'), 'utf8')).toContain('commonjs');
  });

  it.each(['contract.yaml', 'host.mjs', 'bindings/greeter/notes.txt', 'greeter.wasm'])(
    'writes nothing where there is a %s',
    (file) => {
      const cwd = scratch({ [file]: 'mine' });
      const before = readdirSync(cwd, { recursive: true });
      const { status, stderr } = gims(['init', '--guest', 'wat'], { cwd });
      expect([status, stderr]).toEqual([1, expect.stringContaining('already exists')]);
      expect([readdirSync(cwd, { recursive: true }), readFileSync(join(cwd, file), 'utf8')]).toEqual([
        before,
        'mine',
      ]);
    },
  );

  it.each([
    ['--guest cobol', /Choices: "rust"/],
    ['--guest c --guest go', /takes one value/],
    ['--guest c --from a.wasm', /mutually exclusive/],
  ])('refuses %s', (flags, reason) => {
    const cwd = scratch();
    const { status, stderr } = gims(['init', ...flags.split(' ')], { cwd });
    expect([status, stderr, readdirSync(cwd)]).toEqual([2, expect.stringMatching(reason), []]);
  });
});
