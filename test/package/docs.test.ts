import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { expect, it } from 'vitest';
import { mustRun, ROOT } from '../support/project.js';

const docs = readdirSync(join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.md'))
  .map((file) => `docs/${file}`);

const prose = (path: string) => readFileSync(path, 'utf8').replace(/^```[^]*?^```/gm, '');

const anchorsOf = (path: string) =>
  [...prose(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title!
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

/** The links of a page that stay within the project, each with the path of its file or folder. */
function linksOf(page: string) {
  const from = join(ROOT, page);
  const links = prose(from)
    .replace(/`[^`\n]*`/g, '')
    .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g);
  return [...links].map(([link, file, anchor]) => ({
    link,
    path: file ? resolve(dirname(from), file) : from,
    anchor,
  }));
}

it.each(['README.md', 'CONTRIBUTING.md', ...docs])('the links of %s lead somewhere', (page) => {
  const broken = linksOf(page).filter(
    ({ path, anchor }) => !existsSync(path) || (anchor !== undefined && !anchorsOf(path).includes(anchor)),
  );
  expect(broken.map(({ link }) => link)).toEqual([]);
});

it('the links of every packed page lead to something that is packed: see `files` in package.json', () => {
  const { stdout } = mustRun(
    'npm',
    ['pack', '--dry-run', '--json', '--ignore-scripts', '--foreground-scripts=false'],
    { cwd: ROOT },
  );
  const packed: string[] = JSON.parse(stdout)[0].files.map(({ path }) => path);
  expect(packed).toEqual(expect.arrayContaining(docs));
  const isPacked = (path: string) => packed.some((file) => (join(ROOT, file) + sep).startsWith(path + sep));
  const dead = packed
    .filter((file) => file.endsWith('.md'))
    .flatMap((page) => linksOf(page).flatMap(({ link, path }) => (isPacked(path) ? [] : `${page}: ${link}`)));
  expect(dead).toEqual([]);
});

it.each(['CONTRIBUTING.md', 'docs/testing.md'])('the files and folders that %s names exist', (page) => {
  const paths = prose(join(ROOT, page)).match(
    /(?<=`)(spec|generator|runtimes|cli|test|bench)\/[\w./-]*(?=`)/g,
  );
  expect(paths!.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});

it('the README lists every page', () => {
  const readme = prose(join(ROOT, 'README.md'));
  expect(docs.filter((page) => !readme.includes(`(${page})`))).toEqual([]);
});

it("the README's timings are those of the performance page", () => {
  const timings = (page: string) =>
    prose(join(ROOT, page))
      .replace(/±\d+%/g, '')
      .replace(/ +/g, ' ')
      .match(/^\|.* [nµm]s \|.*/gm);
  expect(timings('docs/performance.md')).toEqual(expect.arrayContaining(timings('README.md')!));
});

it("the README's costs of gas and timeoutMs are those of the performance page", () => {
  const costs = /dprint, TypeScript[ |]+\S+ ms[ |]+(\S+×)[ |]+(\S+×)/.exec(
    prose(join(ROOT, 'docs/performance.md')),
  );
  expect(prose(join(ROOT, 'README.md')).replace(/\s+/g, ' ')).toContain(
    `${costs![1]} as long with \`gas\`, and ${costs![2]} as long with \`timeoutMs\``,
  );
});
