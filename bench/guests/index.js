// What each language's own glue and allocator add to the record cases.
import { copyFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Wasi } from 'gims/wasi';
import { assemble, generateEcho, importBindings } from '../calls/prepare.js';
import { points, users } from '../calls/values.js';
import { loopOver, race, verify } from '../measure.js';
import { inBench, runGims } from '../project.js';

const GUESTS = {
  Rust: { language: 'rust', source: 'echo.rs', starter: 'src/lib.rs' },
  C: { language: 'c', source: 'echo.c', starter: 'plugin.c' },
  Go: { language: 'go', source: 'echo.go', starter: 'main.go' },
  AssemblyScript: { language: 'assemblyscript', source: 'assembly/echo.ts', starter: 'assembly/index.ts' },
  TypeScript: { language: 'typescript', source: 'echo.mts', starter: 'src/index.ts' },
};

export async function measureGuests() {
  const languages = Object.values(GUESTS).map(({ language }) => language);
  const folder = await generateEcho('guests', languages);
  const { loadSync } = await importBindings(folder);
  const start = (source) =>
    loadSync(source, { host: { tick: (count) => count + 1 } }, { wasi: new Wasi() }).exports;

  const bare = await assemble('echo.wat');
  const guests = [{ name: 'no glue (WAT)', bytes: bare.length, exports: start(bare) }];
  for (const [name, { language, source, starter }] of Object.entries(GUESTS)) {
    const output = join(folder, `${language}.wasm`);
    copyFileSync(inBench('guests', source), join(folder, 'guest', language, starter));
    runGims(['build', join('guest', language), '-o', output], folder);
    guests.push({ name, bytes: statSync(output).size, exports: start(output) });
  }

  const times = {};
  for (const [entry, value] of Object.entries({ points: points(1000), users: users(100) })) {
    const loops = guests.map(({ name, exports }) => [
      name,
      loopOver(`exports.${entry}(value)`, { exports, value }),
    ]);
    for (const [name, loop] of loops) verify(name, loop(3), value);
    times[entry] = await race(Object.fromEntries(loops));
  }
  return guests.map(({ name, bytes }) => ({
    name,
    bytes,
    points: times.points[name],
    users: times.users[name],
  }));
}
