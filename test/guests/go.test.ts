import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { OutputCapture, Wasi } from 'gims/wasi';
import { beforeAll, describe, expect, it } from 'vitest';
import { buildGo, GO_ENV } from '../conformance/guests/go.js';
import { contractFile, guestProject } from '../conformance/guests/project.js';
import { mustRun, thrownBy } from '../support/project.js';
import { describeWith, tool } from '../support/toolchains.js';
import { expectTally, followGuide } from './guide.js';
import { expectSearch, searchProject } from './search.js';

const CONTRACT = `name: busy
types: { Shape: { variant: { label: string } } }
imports:
  env:
    shout: { params: { text: string }, result: string }
    draw: { params: { text: string, shape: Shape } }
exports:
  greeting: { result: string }
  in_parallel: { params: { texts: list<string> }, result: list<string> }
  from_depth: { params: { depth: u32, text: string }, result: string }
  draw_nil: { params: { text: string }, result: string }
  extend: { params: { lists: list<list<string>> }, result: list<list<string>> }
  fail: { params: { message: string } }`;

const SOURCE = `package main

import (
	"runtime"
	"sync"
	"time"

	"guest/gims"
)

type plugin struct{ greeting string }

func init() { gims.Export(plugin{gims.Env.Shout("early")}) }

func (p plugin) Greeting() string { return p.greeting }

func (plugin) InParallel(texts []string) []string {
	var group sync.WaitGroup
	for index := range texts {
		group.Add(1)
		go func() {
			defer group.Done()
			time.Sleep(time.Millisecond)
			runtime.GC()
			texts[index] = gims.Env.Shout(texts[index])
		}()
	}
	group.Wait()
	return texts
}

func descend(depth uint32, text string) string {
	if depth == 0 {
		return gims.Env.Shout(text)
	}
	return descend(depth-1, text)
}

func (plugin) FromDepth(depth uint32, text string) string {
	answer := make(chan string)
	go func() { answer <- descend(depth, text) }()
	return <-answer
}

func (plugin) DrawNil(text string) (problem string) {
	defer func() { problem = recover().(string) }()
	gims.Env.Draw(text, nil)
	return ""
}

func (plugin) Extend(lists [][]string) [][]string {
	for index := range lists {
		lists[index] = append(lists[index], "more")
	}
	return lists
}

func (plugin) Fail(message string) { panic(message) }

func main() {}
`;

describeWith(['go'], 'a Go guest', () => {
  it('runs, and tests natively, as its guide says', async () => {
    const { project, bindings, blocks } = await followGuide('go');
    const [main, test] = blocks('go');
    writeFileSync(join(project, 'main.go'), main!);
    writeFileSync(join(project, 'main_test.go'), test!);
    await expectTally(bindings, buildGo(project), { wasi: new Wasi() });
    const { stdout } = mustRun(tool('go'), ['test', '-v'], { cwd: project, env: GO_ENV });
    expect(stdout).toContain('--- PASS: TestCountsAcrossCalls');
  });

  it('uses resources as its guide says', async () => {
    const { project, bindings } = await searchProject('go', 'go', 'main.go');
    await expectSearch(bindings, buildGo(project), { wasi: new Wasi() });
  });

  describe('that uses its runtime', () => {
    const stderr = new OutputCapture();
    let start;
    beforeAll(async () => {
      const { project, bindings } = await guestProject(contractFile(CONTRACT), 'go');
      writeFileSync(join(project, 'main.go'), SOURCE);
      const options = { wasi: new Wasi({ stderr }) };
      const compiled = await bindings.compile(buildGo(project), options);
      const env = { shout: (text: string) => text.toUpperCase(), draw() {} };
      start = () => bindings.loadSync(compiled, { env }, options);
    });

    it('calls an import from init', () => {
      expect(start().exports.greeting()).toBe('EARLY');
    });

    it('calls imports from goroutines that sleep and collect', () => {
      const texts = [...'abcdefghijklmnop'].map((letter) => letter.repeat(300_000));
      expect(start().exports.inParallel(texts)).toEqual(texts.map((text) => text.toUpperCase()));
    });

    it("survives its stack moving while the host allocates an import's result", () => {
      const { exports } = start();
      for (let depth = 0; depth < 300; depth++) {
        // The longer text makes the allocator itself need more stack.
        const text = 'a'.repeat(depth % 25 === 0 ? 9_000_000 : depth);
        expect(exports.fromDepth(depth, text) === text.toUpperCase()).toBe(true);
      }
    });

    it.each(['fromDepth', 'drawNil'])('keeps memory bounded over 200 MB through %s', (name) => {
      const { exports, memory } = start();
      const args = [...(name === 'fromDepth' ? [0] : []), 'a'.repeat(100_000)];
      for (let call = 0; call < 2000; call++) exports[name](...args);
      expect(memory.buffer.byteLength).toBeLessThan(24 << 20);
    });

    it('can append to lists that share a block', () => {
      const lists = Array.from({ length: 70 }, (_, size) => Array(size % 6).fill('a'.repeat(size)));
      expect(start().exports.extend(lists)).toEqual(lists.map((list) => [...list, 'more']));
    });

    it('panics on a nil variant, naming the type', () => {
      expect(start().exports.drawNil('')).toContain('Shape must be one of its cases');
    });

    it('reports a panic as a trap, with its message on standard error', () => {
      expect(thrownBy(() => start().exports.fail('out of cheese')).code).toBe('trap');
      expect(stderr.text()).toContain('panic: out of cheese');
    });
  });
});
