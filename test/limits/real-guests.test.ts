// What a host is told when a compiled guest dies because `maxMemoryBytes` refused it memory.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Wasi } from 'gims/wasi';
import { beforeAll, expect, it } from 'vitest';
import { buildGo } from '../conformance/guests/go.js';
import { contractFile, guestProject } from '../conformance/guests/project.js';
import { buildRust } from '../conformance/guests/rust.js';
import { thrownBy } from '../support/project.js';
import { describeWith } from '../support/toolchains.js';

const LIMIT = 16 << 20;

const CONTRACT = `name: hungry
exports:
  fill: { params: { size: u32 }, result: bytes }
  measure: { params: { bytes: bytes }, result: u32 }`;

const RUST = `mod bindings;

#[derive(Default)]
pub struct Plugin;

impl bindings::Guest for Plugin {
    fn fill(&mut self, size: u32) -> Vec<u8> { vec![7; size as usize] }
    fn measure(&mut self, bytes: Vec<u8>) -> u32 { bytes.len() as u32 }
}`;

const GO = `package main

import "guest/gims"

type plugin struct{}

func (plugin) Fill(size uint32) []byte     { return make([]byte, size) }
func (plugin) Measure(bytes []byte) uint32 { return uint32(len(bytes)) }

func init() { gims.Export(plugin{}) }
func main() {}`;

for (const [language, need, file, source, build] of [
  ['rust', 'rustc for wasm32', 'src/lib.rs', RUST, (project: string) => buildRust(project, 'hungry')],
  ['go', 'go', 'main.go', GO, buildGo],
] as const) {
  describeWith([need], `a ${language} guest that is refused memory`, () => {
    let start;
    beforeAll(async () => {
      const { project, bindings } = await guestProject(contractFile(CONTRACT), language);
      writeFileSync(join(project, file), source);
      const compiled = await bindings.compile(build(project), { wasi: new Wasi(), maxMemoryBytes: LIMIT });
      start = () => bindings.loadSync(compiled).exports;
    });

    it.each([
      ['its own code', 'fill', (size: number) => size],
      ['its allocator', 'measure', (size: number) => new Uint8Array(size)],
    ])('in %s gives a trap that names the limit and the export', (_, name, argumentOf) => {
      const call = start()[name];
      call(argumentOf(1000));
      expect(thrownBy(() => call(argumentOf(LIMIT)))).toMatchObject({
        code: 'trap',
        message: expect.stringMatching(String.raw`^${name}\b.*maxMemoryBytes \(${LIMIT}\)`),
      });
    });
  });
}
