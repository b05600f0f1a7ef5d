// One small guest with a resource of each side, under each set of names that gims accepts.

export const NOTES_CONTRACT = `
name: notes
version: 1.2.0
imports:
  disk:
    TextFile:
      resource:
        constructor: { params: { id: u32 } }
        methods:
          append: { params: { byte: u8 } }
        statics:
          count: { result: u32 }
exports:
  WordList:
    resource:
      constructor: { params: { size: u32 } }
      methods:
        size: { result: u32 }
      statics:
        destroyed: { result: u32 }
  save: { params: { id: u32 } }
  size_of: { params: { list: option<borrow<WordList>> }, result: u32 }
  count_files: { result: u32 }
`;

const CONTRACT_NAMES = {
  disk: 'disk',
  handles: '[export]$root',
  intrinsic: (verb: string, resource: string) => `[resource-${verb}]${resource}`,
  inInterface: '',
  inWorld: '',
  function: (name: string) => name,
  destructor: '[dtor]word-list',
};

const WIT_BINDGEN_NAMES = {
  ...CONTRACT_NAMES,
  disk: 'gims:notes/disk@1.2.0',
  handles: '[export]gims:notes/guest@1.2.0',
  inInterface: 'gims:notes/guest@1.2.0#',
  function: (name: string) => name.replaceAll('_', '-'),
  destructor: 'gims:notes/guest@1.2.0#[dtor]word-list',
};

const NAMES = {
  contract: CONTRACT_NAMES,
  'wit-bindgen': WIT_BINDGEN_NAMES,
  'wit-bindgen-c': { ...WIT_BINDGEN_NAMES, destructor: 'gims:notes/guest@1.2.0#[dtor]word_list' },
  cm32p2: {
    ...WIT_BINDGEN_NAMES,
    disk: 'cm32p2|gims:notes/disk@1',
    handles: 'cm32p2|_ex_gims:notes/guest@1',
    intrinsic: (verb: string, resource: string) => `${resource}_${verb}`,
    inInterface: 'cm32p2|gims:notes/guest@1|',
    inWorld: 'cm32p2||',
    destructor: 'cm32p2|gims:notes/guest@1|word-list_dtor',
  },
};

export type Spelling = keyof typeof NAMES;
export const SPELLINGS = Object.keys(NAMES) as Spelling[];

/** A list's representation is its size, and `destroyed` sums those of the lists that are gone. */
export function notesModule(spelling: Spelling) {
  const { disk, handles, intrinsic, inInterface, inWorld, function: spell, destructor } = NAMES[spelling];
  return `(module
    (import "${disk}" "[constructor]text-file" (func $open (param i32) (result i32)))
    (import "${disk}" "[method]text-file.append" (func $append (param i32 i32)))
    (import "${disk}" "[static]text-file.count" (func $count (result i32)))
    (import "${disk}" "${intrinsic('drop', 'text-file')}" (func $close (param i32)))
    (import "${handles}" "${intrinsic('new', 'word-list')}" (func $new (param i32) (result i32)))
    (import "${handles}" "${intrinsic('rep', 'word-list')}" (func (param i32) (result i32)))
    (import "${handles}" "${intrinsic('drop', 'word-list')}" (func (param i32)))
    (global $destroyed (mut i32) (i32.const 0))
    (func (export "${inInterface}[constructor]word-list") (param i32) (result i32) (call $new (local.get 0)))
    (func (export "${inInterface}[method]word-list.size") (param i32) (result i32) (local.get 0))
    (func (export "${inInterface}[static]word-list.destroyed") (result i32) (global.get $destroyed))
    (func (export "${destructor}") (param i32)
      (global.set $destroyed (i32.add (global.get $destroyed) (local.get 0))))
    (func (export "${inWorld}save") (param $id i32) (local $file i32)
      (call $append (local.tee $file (call $open (local.get $id))) (i32.const 33))
      (call $close (local.get $file)))
    (func (export "${inInterface}${spell('size_of')}") (param i32 i32) (result i32) (local.get 1))
    (func (export "${inWorld}${spell('count_files')}") (result i32) (call $count)))`;
}

/** `log` lists what the guest has done with the files. */
export function notesHost() {
  const log: string[] = [];
  class TextFile {
    constructor(id: number) {
      log.push(`open ${id}`);
    }
    static count = () => 2;
    append(byte: number) {
      log.push(`append ${byte}`);
    }
    [Symbol.dispose]() {
      log.push('close');
    }
  }
  return { TextFile, log };
}
