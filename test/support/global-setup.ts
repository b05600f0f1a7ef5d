import { rmSync } from 'node:fs';
import type { TestProject } from 'vitest/node';
import { mustRun, ROOT, SCRATCH } from './project.js';

/** Tests use the package in dist/, so no run may start without a build. */
const build = () => void mustRun(process.execPath, ['scripts/build.js'], { cwd: ROOT });

export function setup(project: TestProject) {
  // Before a run rather than after it, so that a failure's files can be read.
  rmSync(SCRATCH, { recursive: true, force: true });
  build();
  project.onTestsRerun(build);
}
