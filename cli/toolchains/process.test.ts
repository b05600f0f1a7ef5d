import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { candidates } from './process.js';

it.each(['clang', 'clang.exe'])('on Windows, CLANG=%s finds clang.exe', (chosen) => {
  const folder = mkdtempSync(join(tmpdir(), 'gims-path-'));
  writeFileSync(join(folder, 'clang.exe'), '');
  vi.stubGlobal('process', { ...process, platform: 'win32', env: { PATH: folder, CLANG: chosen } });
  onTestFinished(() => {
    vi.unstubAllGlobals();
    rmSync(folder, { recursive: true });
  });
  expect(candidates('clang', 'CLANG')).toEqual([join(folder, 'clang.exe')]);
});
