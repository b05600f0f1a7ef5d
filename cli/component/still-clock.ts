// A component traps if it calls out while it allocates for its caller or cleans up after a call. A garbage
// collector such as Go's reads the clock at just those times, so there it is given the last reading again.
import { leb, type Code } from '../../runtimes/wasm/encode.js';
import * as format from '../../runtimes/wasm/format.js';
import { Instruction, readLocals } from '../../runtimes/wasm/instructions.js';
import * as op from '../../runtimes/wasm/opcodes.js';
import { Patcher } from '../../runtimes/wasm/patcher.js';
import { readModule } from '../../runtimes/wasm/reader.js';
import { formatExtern, type FunctionSignature, type Section } from '../../runtimes/wasm/types.js';
import { PREVIEW_1 } from './jco.js';

const VALUE_TYPES: Record<string, number> = {
  i32: format.I32,
  i64: format.I64,
  f32: format.F32,
  f64: format.F64,
};
const I64_LOAD = [0x29, 0, 0];
const I64_STORE = [0x37, 0, 0];
const I32_EQ = 0x46;

interface Added {
  readonly type: FunctionSignature;
  readonly body: Code;
}

/** Stops the clock inside the exports named in `quiet`. */
export function withStillClock(bytes: Uint8Array, quiet: ReadonlySet<string>): Uint8Array {
  const info = readModule(bytes);
  const clock = info.imports.findIndex(
    ({ module, name }) => module === PREVIEW_1 && name === 'clock_time_get',
  );
  const clockType = info.functions[clock];
  const globals = info.sections.find(({ id }) => id === format.GLOBAL_SECTION);
  // A module without globals has no stack pointer, let alone a collector.
  if (!clockType || formatExtern(clockType) !== '(i32, i64, i32) -> i32' || !globals) return bytes;

  const patcher = new Patcher(bytes, globals.start);
  const stopped = patcher.number();
  const added: Added[] = [{ type: clockType, body: clockBody(clock, stopped) }];
  const wrappers = new Map<string, number>();
  for (const { name, type, index } of info.exports) {
    if (!quiet.has(name) || !('params' in type)) continue;
    wrappers.set(name, info.functions.length + added.length);
    const stop = (value: number): Code => [op.I32_CONST, value, op.GLOBAL_SET, leb(stopped)];
    added.push({ type, body: [stop(1), forward(type, index), stop(0)] });
  }

  const append = (
    { header, start, end }: Section,
    entries: readonly Code[],
    visit?: () => void,
    sized = false,
  ): void => {
    patcher.at = start;
    patcher.sized(header + 1, () => {
      let count = patcher.patchNumber((old) => old + entries.length);
      while (visit && count-- > 0) visit();
      patcher.at = end;
      for (const entry of entries) {
        if (sized) patcher.sized(end, () => patcher.patch(entry));
        else patcher.patch(entry);
      }
    });
  };
  const redirectExport = (): void => {
    const name = patcher.name();
    patcher.skip(1);
    patcher.patchNumber((index) => wrappers.get(name) ?? index);
  };
  const redirectCalls = (): void => {
    const start = patcher.at;
    const end = patcher.number() + patcher.at;
    patcher.sized(start, () => {
      readLocals(patcher, patcher.number());
      for (const instruction = new Instruction(); patcher.at < end;) {
        if (instruction.read(patcher) !== op.CALL || instruction.firstIndex !== clock) continue;
        patcher.patch(leb(info.functions.length), instruction.start + 1, patcher.at);
      }
    });
  };

  const time = [format.I64, 1, op.I64_CONST, 0, op.END];
  for (const section of info.sections) {
    switch (section.id) {
      case format.TYPE_SECTION:
        append(
          section,
          added.map(({ type }) => [format.FUNCTION_TYPE, valueTypes(type.params), valueTypes(type.results)]),
        );
        break;
      case format.FUNCTION_SECTION:
        append(
          section,
          added.map((_, offset) => leb(info.types.length + offset)),
        );
        break;
      case format.GLOBAL_SECTION:
        append(section, [[format.I32, 1, op.I32_CONST, 0, op.END], time, time]);
        break;
      case format.EXPORT_SECTION:
        append(section, [], redirectExport);
        break;
      case format.CODE_SECTION:
        append(
          section,
          added.map(({ body }) => [0, body, op.END]),
          redirectCalls,
          true,
        );
    }
  }
  return patcher.finish();
}

/** After the global `stopped` come the last readings of the wall clock and of the monotonic one. */
function clockBody(clock: number, stopped: number): Code {
  const parameter = (index: number): Code => [op.LOCAL_GET, index];
  const [id, precision, address] = [parameter(0), parameter(1), parameter(2)];
  const [wall, monotonic] = [leb(stopped + 1), leb(stopped + 2)];
  const remember = (global: Code): Code => [address, I64_LOAD, op.GLOBAL_SET, global];
  return [
    [op.GLOBAL_GET, leb(stopped), op.IF, format.EMPTY_BLOCK],
    [address, op.GLOBAL_GET, monotonic, op.GLOBAL_GET, wall, id, op.SELECT, I64_STORE],
    [op.I32_CONST, 0, op.RETURN, op.END],
    [id, precision, address, op.CALL, leb(clock)],
    // The error number stays on the stack. Preview 1's adapter has only the clocks 0 and 1.
    [id, op.I32_CONST, 1, I32_EQ, op.IF, format.EMPTY_BLOCK, remember(monotonic), op.END],
    [id, op.I32_CONST, 0, I32_EQ, op.IF, format.EMPTY_BLOCK, remember(wall), op.END],
  ];
}

function forward({ params }: FunctionSignature, index: number): Code {
  return [params.map((_, local) => [op.LOCAL_GET, leb(local)]), op.CALL, leb(index)];
}

function valueTypes(types: readonly string[]): Code {
  return [leb(types.length), types.map((type) => VALUE_TYPES[type] ?? format.I32)];
}
