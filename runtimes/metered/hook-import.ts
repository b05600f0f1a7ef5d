// A rewritten module takes the meter's hook as a reference, which only another module can supply. A host that may not
// compile has no other module, so a metered one imports the hook as a plain function, and its own functions move up.
import { FunctionNames } from '../components/link/function-names.js';
import { joined, SECTION_ORDER } from '../components/link/output.js';
import type { Bytes } from '../core/source.js';
import { HOOK_TYPE } from '../wasm/counter.js';
import { leb, section, type Code } from '../wasm/encode.js';
import * as format from '../wasm/format.js';
import { METER_NAMESPACE } from '../wasm/hooks.js';
import { Instruction, readExpression, readLocals } from '../wasm/instructions.js';
import * as op from '../wasm/opcodes.js';
import { Patcher } from '../wasm/patcher.js';
import { readModule, TABLE_WITH_VALUE } from '../wasm/reader.js';
import { expressionFinder } from '../wasm/expressions.js';
import type { ModuleInfo, Section } from '../wasm/types.js';

/** How the rewriter's last import ends. */
const HOOK_AS_GLOBAL = [format.GLOBAL_KIND, format.FUNCREF, format.IMMUTABLE];

export const BEFORE_GLOBALS = SECTION_ORDER.slice(0, SECTION_ORDER.indexOf(format.GLOBAL_SECTION));

export function withHookAsFunction(rewritten: Bytes): Bytes {
  const info = readModule(rewritten);
  const hasCode = info.imports.at(-1)?.module === METER_NAMESPACE;
  return hasCode ? new HookImporter(rewritten, info).run() : rewritten;
}

class HookImporter {
  readonly #module: { readonly bytes: Bytes; readonly info: ModuleInfo };
  readonly #patcher: Patcher;
  /** The hook's index among the functions. */
  readonly #hook: number;
  /** Stands first among the module's own globals, which is the index that the imported reference had. */
  readonly #hookGlobal: Code;

  constructor(bytes: Bytes, info: ModuleInfo) {
    this.#module = { bytes, info };
    this.#patcher = new Patcher(bytes, 0);
    this.#hook = info.imports.filter(({ type }) => type.kind === 'function').length;
    this.#hookGlobal = [format.FUNCREF, format.IMMUTABLE, op.REF_FUNC, leb(this.#hook), op.END];
  }

  run(): Bytes {
    const patcher = this.#patcher;
    const { sections, functions } = this.#module.info;
    const placeOfGlobals = sections.find(
      ({ id }) => id !== format.CUSTOM_SECTION && !BEFORE_GLOBALS.includes(id),
    );
    for (const each of sections) {
      if (each === placeOfGlobals && each.id !== format.GLOBAL_SECTION) {
        patcher.patch(section(format.GLOBAL_SECTION, this.#hookGlobal), each.header);
      }
      if (each.name === 'name') patcher.patch([], each.header, each.end);
      if (each.id === format.CUSTOM_SECTION) continue;
      patcher.at = each.start;
      patcher.sized(each.header + 1, () => {
        this.#changeSection(each);
        patcher.at = each.end;
      });
    }
    const names = new FunctionNames();
    names.addFrom(
      this.#module,
      functions.map((_, index) => this.#move(index)),
    );
    return joined([patcher.finish(), names.section()]);
  }

  readonly #move = (index: number): number => (index < this.#hook ? index : index + 1);

  #changeSection({ id, end }: Section): void {
    const patcher = this.#patcher;
    const addEntry = (): number => patcher.patchNumber((count) => count + 1);
    switch (id) {
      case format.TYPE_SECTION:
        addEntry();
        return patcher.patch(HOOK_TYPE, end);
      case format.IMPORT_SECTION: {
        const hookType = leb(this.#module.info.types.length);
        return patcher.patch([format.FUNCTION_KIND, hookType], end - HOOK_AS_GLOBAL.length, end);
      }
      case format.GLOBAL_SECTION: {
        const count = addEntry();
        patcher.patch(this.#hookGlobal);
        return this.#moveInEntries(id, count);
      }
      case format.START_SECTION:
        return this.#moveIndex();
      case format.TABLE_SECTION:
      case format.EXPORT_SECTION:
      case format.ELEMENT_SECTION:
      case format.CODE_SECTION:
        return this.#moveInEntries(id, patcher.number());
    }
  }

  #moveInEntries(sectionId: number, count: number): void {
    const moveInExpression = (): void => readExpression(this.#patcher, (each) => this.#moveIn(each));
    const moveInEntry = {
      [format.TABLE_SECTION]: (): void => this.#skipTable(moveInExpression),
      [format.EXPORT_SECTION]: (): void => this.#moveInExport(),
      [format.CODE_SECTION]: (): void => this.#moveInBody(),
    }[sectionId];
    const step =
      moveInEntry ?? expressionFinder(sectionId, this.#patcher, moveInExpression, () => this.#moveIndex());
    for (let index = 0; index < count; index++) step?.();
  }

  #skipTable(visitValue: () => void): void {
    const patcher = this.#patcher;
    const hasValue = TABLE_WITH_VALUE.every((byte) => patcher.accept(byte));
    patcher.valueType();
    if (patcher.byte() & format.HAS_MAXIMUM) patcher.number();
    patcher.number();
    if (hasValue) visitValue();
  }

  #moveInExport(): void {
    const patcher = this.#patcher;
    patcher.name();
    if (patcher.byte() === format.FUNCTION_KIND) this.#moveIndex();
    else patcher.number();
  }

  #moveInBody(): void {
    const patcher = this.#patcher;
    const start = patcher.at;
    const end = patcher.number() + patcher.at;
    patcher.sized(start, () => {
      readLocals(patcher, patcher.number());
      for (const instruction = new Instruction(); patcher.at < end;) {
        instruction.read(patcher);
        this.#moveIn(instruction);
      }
    });
  }

  #moveIn({ opcode, start }: Instruction): void {
    if (opcode !== op.CALL && opcode !== op.RETURN_CALL && opcode !== op.REF_FUNC) return;
    this.#patcher.at = start + 1;
    this.#moveIndex();
  }

  #moveIndex(): void {
    this.#patcher.patchNumber(this.#move);
  }
}
