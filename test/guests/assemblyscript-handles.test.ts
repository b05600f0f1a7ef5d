import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { buildAssemblyScript } from '../conformance/guests/assemblyscript.js';
import { carelessGuest, itRefusesMisuse, type Careless } from './handles.js';

const SOURCE = `import { File, files } from './gims';

const first = new File(7);
let kept: File[] = [];

export class Note {
  id(): u32 { return 0; }
  drop(): void {}
}

function useAfterAnother(file: File): void {
  new File(2);
  file.id();
}

export function useDropped(): void {
  const file = new File(1);
  file.drop();
  useAfterAnother(file);
}

export function useHandedOver(): void {
  const file = new File(1);
  files.consume(file);
  useAfterAnother(file);
}

export function keepBorrow(lent: File[]): void { kept = lent; }
export function useKept(): void { useAfterAnother(kept[0]); }
export function handOverBorrow(file: File): void { files.consume(file); }

export function lendAndHandOver(): void {
  const file = new File(1);
  files.compare(file, file);
}

export function dropAgain(lent: File): u32 {
  const dropped = new File(1);
  dropped.drop();
  const given = new File(2);
  files.consume(given);
  const last = new File(3);
  dropped.drop();
  given.drop();
  lent.drop();
  lent.id();
  return last.id();
}

export function early(): File { return first; }
export function run(name: string): string { return name; }
`;

const ENDED = '0 stands for one that was dropped or handed over, or whose borrow has ended';

describe('a careless AssemblyScript guest', () => {
  let start: () => Careless;
  let project: string;
  beforeAll(async () => {
    const guest = await carelessGuest('assemblyscript', 'assembly/index.ts', SOURCE);
    ({ project } = guest);
    const compiled = await guest.bindings.compile(await buildAssemblyScript(project, '--target', 'debug'));
    start = () => guest.start(compiled);
  });

  itRefusesMisuse(
    () => start(),
    ({ code, message }) => (code === 'guest-value' ? message : `${code}`),
    {
      dropped: ENDED,
      'handed over': ENDED,
      'borrowed in an earlier call': ENDED,
      'borrowed, to hand it over': 'for File, which it had only borrowed',
      'lent to the same call, to hand it over': 'for File while it was lent',
    },
  );

  it.each([
    ['class', /export class Note \{[^]*?\n\}/, 'export class Note { id(): u32 }'],
    ['method', 'drop(): void {}', "Property 'drop' does not exist on type 'assembly/index/Note'"],
  ])('is told of a missing %s by the build', async (_, part, message) => {
    writeFileSync(join(project, 'assembly/index.ts'), SOURCE.replace(part, ''));
    await expect(buildAssemblyScript(project, '--target', 'debug')).rejects.toThrow(message);
  });
});
