import { join } from 'node:path';
import { generate } from 'gims/generator';
import { describe, expect, it } from 'vitest';
import { gims, gimsGen, scratch } from '../support/project.js';

describe('a file that is not valid WIT', () => {
  it('is warned of by every command, and by gims/generator', async () => {
    const cwd = scratch({
      'c.wit': 'package a:b@1.10.0; interface i {} world w { import i; import i; export f: func(); }',
      'g.wat': '(module (func (export "f")))',
    });
    const warning = expect.stringMatching(/c\.wit:1:63: warning: this is not valid WIT/);
    for (const command of [
      'check c.wit g.wat',
      'diff c.wit c.wit',
      'run g.wat --contract c.wit --invoke f',
    ]) {
      expect(gims(command.split(' '), { cwd }), command).toMatchObject({ status: 0, stderr: warning });
    }
    expect(gims(['component', 'c.wit', 'g.wat'], { cwd }).stderr).toEqual(warning);
    expect(gimsGen(['c.wit'], { cwd })).toMatchObject({ status: 0, stderr: warning });
    expect((await generate(join(cwd, 'c.wit'), { out: cwd, guests: [] })).warnings).toEqual([warning]);
  });
});
