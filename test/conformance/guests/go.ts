import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Wasi } from 'gims/wasi';
import { mustRun, scratch } from '../../support/project.js';
import { tool } from '../../support/toolchains.js';
import type { Guest } from '../suite.js';

const SOURCES = fileURLToPath(new URL('go', import.meta.url));

/** Without a proxy, a build that wanted any module would fail. */
export const GO_ENV = { ...process.env, GOPROXY: 'off' };
export const GO_WASM_ENV = { ...GO_ENV, GOOS: 'wasip1', GOARCH: 'wasm' };

/** Runs Go's ordinary build in `project`, and returns the module's path. */
export function buildGo(project: string, ...flags: string[]) {
  const args = ['build', '-buildmode=c-shared', ...flags, '-o', 'guest.wasm'];
  mustRun(tool('go'), args, { cwd: project, env: GO_WASM_ENV });
  return join(project, 'guest.wasm');
}

/** Collects wherever the runtime itself could, and says so on standard error. */
const COLLECT_NOW = `
func collectNow() {
	gp := getg()
	mp := gp.m
	if !memstats.enablegc || gp != mp.curg || mp.locks > 0 || mp.preemptoff != "" || collectingNow {
		return
	}
	collectingNow = true
	GC()
	print(".")
	collectingNow = false
}

var collectingNow bool
`;

/** Go has no setting for this, so the build gets a runtime whose allocator calls `collectNow` first. */
export function collectingOverlay() {
  const original = join(mustRun(tool('go'), ['env', 'GOROOT']).stdout.trim(), 'src/runtime/malloc.go');
  const patched = readFileSync(original, 'utf8').replace(/^func mallocgc\(.*$/m, '$&\n\tcollectNow()');
  const folder = scratch({ 'malloc.go': patched + COLLECT_NOW });
  const overlay = join(folder, 'overlay.json');
  writeFileSync(overlay, JSON.stringify({ Replace: { [original]: join(folder, 'malloc.go') } }));
  return overlay;
}

export function goGuest(file: string, ...flags: string[]): Guest {
  return {
    language: 'go',
    build(project) {
      copyFileSync(join(SOURCES, file), join(project, 'main.go'));
      copyFileSync(join(SOURCES, 'steps.go'), join(project, 'steps.go'));
      return buildGo(project, ...flags);
    },
    options: () => ({ wasi: new Wasi({ stderr: 'inherit' }) }),
    warmUpCalls: 2000,
    // Go's runtime takes a few hundred KiB more, at moments that differ from run to run.
    chanceGrowth: 1 << 20,
  };
}

export const GO_GUEST = goGuest('conformance.go');
export const GO_EXTRAS_GUEST = goGuest('extras.go');
export const GO_RESOURCES_GUEST: Guest = {
  ...goGuest('resources.go'),
  // Left alone, Go gathers megabytes of garbage, in which a leak would hide.
  options: () => ({ wasi: new Wasi({ env: { GOGC: '10' }, stderr: 'inherit' }) }),
};
