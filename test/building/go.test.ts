import { expect, it } from 'vitest';
import { describeWith } from '../support/toolchains.js';
import { refusal, workspace } from './support.js';

const GO_MOD = { 'go.mod': 'module example.com/app\n\ngo 1.24\n' };
const EXPORT = '//go:wasmexport get\nfunc get() int32 { return 7 }\n';

const printing = (expression: string, head = '') =>
  `package main\nimport "os"\n${head}\nfunc main() { os.Stdout.WriteString(${expression}) }\n`;

describeWith(['go'], 'a Go project', () => {
  it('with a library at its root lists its commands, which can be built', () => {
    const { gims, list } = workspace({
      ...GO_MOD,
      'app.go': 'package app\nconst Name = "app"\n',
      'cmd/x/main.go': printing('app.Name', 'import "example.com/app"'),
    });
    expect(gims('build .')).toMatchObject(refusal('`package app`', '`package main`', '\n  cmd/x'));
    expect(list()).toEqual(['app.go', 'cmd', 'go.mod']);
    expect(gims('build cmd/x').stdout).toMatch(/^cmd\/x\/x\.wasm /);
    expect(gims('run cmd/x/x.wasm').stdout).toBe('app');
  });

  it('with no code at its root is its only command, or lists them', () => {
    const one = { ...GO_MOD, 'cmd/x/main.go': printing('"x"') };
    expect(workspace(one).gims('run .').stdout).toBe('x');
    const two = { ...one, 'cmd/y/main.go': printing('"y"') };
    expect(workspace(two).gims('run .')).toMatchObject(refusal('\n  cmd/x\n  cmd/y'));
  });

  it('has exports only from the files that it is built from', () => {
    const { gims, write } = workspace({
      ...GO_MOD,
      'main.go': printing('"ran"'),
      'tool.go': `//go:build ignore\n\npackage main\n${EXPORT}`,
      'plugin/plugin.go': `package plugin\n${EXPORT}`,
    });
    expect(gims('run .')).toMatchObject({ status: 0, stdout: 'ran' });
    write('main.go', printing('"ran"', 'import _ "example.com/app/plugin"'));
    expect(gims('run . --invoke get').stdout).toBe('7\n');
  });

  it('may hold a folder whose name ends in .go', () => {
    const { gims } = workspace({
      ...GO_MOD,
      'main.go': printing('nats.Name', 'import "example.com/app/nats.go"'),
      'nats.go/nats.go': 'package nats\nconst Name = "nats"\n',
    });
    expect(gims('run .').stdout).toBe('nats');
  });

  it('has a mistake before the package clause shown at its place', () => {
    const { gims } = workspace({ 'app/go.mod': GO_MOD['go.mod'], 'app/main.go': 'pakage main\n' });
    expect(gims('build app')).toMatchObject(refusal('app/main.go:1:1'));
  });
});

describeWith(['go'], 'a lone Go file', () => {
  it('is built in spite of `//go:build ignore`', () => {
    const { gims } = workspace({ 'a.go': `//go:build ignore\n\n${printing('"ran"')}` });
    expect(gims('run a.go').stdout).toBe('ran');
  });

  it('embeds its neighbours, and follows their changes', () => {
    const head = `import "embed"
//go:embed "my name.txt"
var name string
//go:embed static
var static embed.FS
var page, _ = static.ReadFile("static/deep/page.txt")`;
    const { gims, write, list } = workspace({
      'app/a.go': printing('name + string(page)', head),
      'app/other.go': 'not Go',
      'app/my name.txt': 'one ',
      'app/static/deep/page.txt': 'two',
    });
    expect(gims('run app/a.go').stdout).toBe('one two');
    write('app/my name.txt', 'uno ');
    expect(gims('run app/a.go').stdout).toBe('uno two');
    expect(list('app')).toEqual(['a.go', 'my name.txt', 'other.go', 'static']);
    write('app/a.go', printing('name', head.replace('my name', 'missing')));
    expect(gims('run app/a.go')).toMatchObject(refusal('app/a.go:4:', 'missing.txt'));
  });

  it('is refused if it is a library', () => {
    const { gims, list } = workspace({ 'a.go': `package plugin\n` });
    expect(gims('build a.go')).toMatchObject(refusal('a.go has `package plugin`'));
    expect(list()).toEqual(['a.go']);
  });
});
