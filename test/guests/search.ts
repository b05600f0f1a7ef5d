// The `search` contract of docs/resources.md, for which some guides have a guest.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { contractFile, guestProject } from '../conformance/guests/project.js';
import { codeBlocksOf } from '../package/guide.js';

const blockOf = (page: string, fence: string, holding = '') =>
  codeBlocksOf(page).find(({ language, code }) => language === fence && code.includes(holding))!.code;

/** Generates the project, with the guide's guest in the place of `starter`. */
export async function searchProject(language: string, fence: string, starter: string) {
  const generated = await guestProject(contractFile(blockOf('docs/resources.md', 'yaml')), language);
  writeFileSync(join(generated.project, starter), blockOf(`docs/guests/${language}.md`, fence, 'Bucket'));
  return generated;
}

export async function expectSearch(bindings, module: string, options?: object) {
  const events: string[] = [];
  class Bucket {
    constructor(readonly name: string) {}
    get(key: string) {
      events.push(`${this.name}: ${key}`);
      return { text: 'some words', the: '' }[key];
    }
    [Symbol.dispose]() {
      events.push(`${this.name} is disposed of`);
    }
  }
  const { exports } = await bindings.load(module, { kv: { Bucket } }, options);
  exports.index(new Bucket('users'));
  const [strict, lax] = [new exports.Parser(true), new exports.Parser(false)];
  expect([strict.feed('the sea'), lax.feed('the sea')]).toEqual([1, 2]);
  strict.close();
  expect(events).toEqual(['users: text', 'stop-words: the', 'stop-words: sea', 'stop-words is disposed of']);
}

/** Runs the page's host with `module` as its search.wasm, and returns what it declares. */
export function runHostSnippet(bindings, module: string) {
  const snippet = blockOf('docs/resources.md', 'js');
  const run = new Function(
    'load',
    `return (async () => { ${snippet} return { plugin, parser, Bucket }; })()`,
  );
  return run((_: string, imports: object) => bindings.load(module, imports));
}
