// What asynchronous bindings cost. The measuring is done by programs of their own, since it needs Node 24.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generate } from 'gims/generator';
import { node24 } from '../calls/engines.js';
import { assembleWithOnePage, CONTRACT } from '../calls/prepare.js';
import { summarise } from '../measure.js';
import { inBench, workFolder } from '../project.js';

const runProgram = (file, ...args) =>
  JSON.parse(execFileSync(node24(), ['--no-warnings', inBench('waiting', file), ...args]));

/** The path of bindings that share no call site with any others. */
async function freshBindings(name) {
  const options = { out: workFolder(`waiting-${name}`), js: true, async: true, guests: [] };
  return join((await generate(CONTRACT, options)).folder, 'async.js');
}

export async function measureWaitingCalls() {
  return runProgram('calls.js', await freshBindings('here'), await freshBindings('worker'));
}

export async function measureCrowds() {
  const bindings = await freshBindings('crowd');
  const guest = join(bindings, '../echo.wasm');
  writeFileSync(guest, await assembleWithOnePage());
  return [100, 1000].map((count) => {
    const runs = Array.from({ length: 5 }, () => runProgram('crowd.js', bindings, guest, String(count)));
    const medianOf = (key) => summarise(runs.map((run) => run[key])).median;
    return { count, ms: medianOf('ms'), bytes: medianOf('bytes') };
  });
}
