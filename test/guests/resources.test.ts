// What the conformance suite leaves out, for Rust and C: the guides, native tests, and loans inside an import's arguments.
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { buildC } from '../conformance/guests/c.js';
import { buildRust, LEAN } from '../conformance/guests/rust.js';
import { expectFlatMemory } from '../conformance/suite.js';
import { mustRun } from '../support/project.js';
import { describeWith, tool, wasmCargo } from '../support/toolchains.js';
import { blocksOfGuide, projectFor } from './projects.js';

async function expectLint(bindings, module: string) {
  const { exports } = await bindings.load(module, {}, { maxHandles: 2 });
  const documentOf = (...lines: string[]) => ({ line: (index: number) => lines[index] });
  for (let round = 0; round < 3; round++) {
    const ruler = new exports.Ruler(3);
    expect([ruler.check(documentOf('one', 'three')), ruler.check(documentOf('four', 'five'))]).toEqual([
      1, 3,
    ]);
    ruler.close();
  }
}

/** `relay` passes `shelves` to `show` twice, and then returns the sum of the sizes of their books. */
const LIBRARY = `
name: library
types:
  Shelf: { record: { label: string, books: list<option<borrow<Book>>> } }
imports:
  host:
    Card:
      resource:
        constructor: { params: { number: u32 } }
        methods: { add: { params: { other: borrow<Card> }, result: u32 } }
    show: { params: { first: list<Shelf>, second: list<Shelf> } }
exports:
  Book: { resource: { constructor: { params: { size: u32 } } } }
  relay: { params: { shelves: list<Shelf> }, result: u32 }
`;

async function expectLibrary(bindings, module: string) {
  let shown: unknown;
  const show = (...lists) => {
    shown = lists
      .flat()
      .map(({ label, books }) => [label, books.map((book) => book instanceof exports.Book)]);
  };
  const { exports, memory } = await bindings.load(
    module,
    {
      host: {
        Card: class {
          add() {}
        },
        show,
      },
    },
    { maxHandles: 8 },
  );
  const [thin, thick] = [new exports.Book(1), new exports.Book(10)];
  const shelves = [
    { label: 'full', books: [thin, undefined, thick, thin] },
    { label: 'empty', books: [] },
  ];
  expectFlatMemory({ build: () => module }, memory, () => exports.relay(shelves));
  expect(exports.relay(shelves)).toBe(12);
  const once = [
    ['full', [true, false, true, true]],
    ['empty', []],
  ];
  expect(shown).toEqual([...once, ...once]);
}

const RUST_LIBRARY = `
mod bindings;
use bindings::*;

#[derive(Default)]
pub struct Plugin;
pub struct Size(u32);

impl GuestBook for Size {
    fn new(size: u32) -> Self { Size(size) }
}

impl Guest for Plugin {
    type Book = Size;

    fn relay(&mut self, shelves: Vec<Shelf>) -> u32 {
        host::show(&shelves, &shelves);
        shelves.iter().flat_map(|shelf| &shelf.books).flatten().map(|book| book.0).sum()
    }
}

#[test]
fn mocks_a_constructor_and_an_object_that_borrows_itself() {
    use std::sync::Arc;
    struct Fake(Arc<u32>);
    impl MockCard for Fake {
        fn add(&self, _: &Card) -> u32 { *self.0 + 1 }
    }
    impl host::Mock for Fake {
        fn card_new(&mut self, _: u32) -> Card { Card::mock(Fake(self.0.clone())) }
    }
    let mut host = Fake(Arc::new(6));
    let card = host::with_mock(&mut host, || Card::new(0));
    assert_eq!((card.add(&card), Arc::strong_count(&host.0)), (7, 2));
    drop(card);
    assert_eq!(Arc::strong_count(&host.0), 1);
    assert_eq!(Book::into_inner(Book::new(Size(3))).0, 3);
}
`;

const C_LIBRARY = `
#include "bindings.h"

struct library_book { uint32_t size; };

library_book_t library_book_new(uint32_t size) {
  struct library_book *book = malloc(sizeof *book);
  book->size = size;
  return library_book_wrap(book);
}

void library_book_destroy(struct library_book *book) {
  book->size = 1000;
  free(book);
}

uint32_t library_relay(library_list_shelf_t shelves) {
  library_host_show(shelves, shelves);
  uint32_t sum = 0;
  for (library_shelf_t *shelf = shelves.ptr; shelf < shelves.ptr + shelves.len; shelf++) {
    for (size_t at = 0; at < shelf->books.len; at++) {
      if (shelf->books.ptr[at].is_some) sum += shelf->books.ptr[at].val->size;
    }
  }
  library_list_shelf_free(&shelves);
  return sum;
}
`;

const C_NATIVE_TEST = `
#include "bindings.h"
#include <assert.h>

lint_option_string_t lint_document_line(lint_borrow_document_t self, uint32_t index) {
  const char *line = ((const char **)self.handle)[index];
  return line ? (lint_option_string_t){true, lint_string_copy(line)} : (lint_option_string_t){0};
}

static int dropped;

void lint_document_drop(lint_document_t *document) {
  dropped += document->handle != 0;
}

int main(void) {
  const char *lines[] = {"short", "far too long", NULL};
  lint_document_t document = {(uintptr_t)lines};
  lint_ruler_t ruler = lint_ruler_new(8);
  assert(lint_ruler_check(lint_ruler_borrow(ruler), lint_document_borrow(document)) == 1);
  lint_ruler_drop(&ruler);
  lint_document_drop(&document);
  assert(ruler.handle == 0 && dropped == 1);
}
`;

describeWith(['rustc for wasm32', 'cc'], 'resources in Rust', () => {
  it.each([
    ['lint', blocksOfGuide('rust', 'yaml')[1]!, blocksOfGuide('rust', 'rust')[2]!, expectLint],
    ['library', LIBRARY, RUST_LIBRARY, expectLibrary],
  ])('the guest `%s` runs, and passes its native test', async (crate, contract, code, check) => {
    const { project, write, bindings } = await projectFor('rust', contract);
    write('src/lib.rs', code);
    await check(bindings, buildRust(project, crate, 'debug'));
    const { cargo, env } = wasmCargo();
    const { stdout } = mustRun(cargo, ['test'], {
      cwd: project,
      env: { ...env, ...LEAN, RUSTFLAGS: '-D warnings' },
    });
    expect(stdout).toContain('1 passed');
  });
});

describeWith(['clang', 'make', 'cc'], 'resources in C', () => {
  it('run as the guide says, and natively', async () => {
    const { project, write, bindings } = await projectFor('c', blocksOfGuide('c', 'yaml')[1]!);
    write('plugin.c', blocksOfGuide('c', 'c')[2]!);
    await expectLint(bindings, buildC(project, 'none'));
    write('main.c', C_NATIVE_TEST);
    const flags = ['-std=c11', '-Wall', '-Wextra', '-Wpedantic', '-Werror', '-o', 'main'];
    mustRun(tool('cc'), [...flags, 'main.c', 'plugin.c', 'bindings.c'], { cwd: project });
    expect(mustRun(join(project, 'main'), []).stderr).toBe('');
  });

  it('are lent to an import from inside lists, which stay as they were', async () => {
    const { project, write, bindings } = await projectFor('c', LIBRARY);
    write('plugin.c', C_LIBRARY);
    await expectLibrary(bindings, buildC(project, 'none'));
  });
});
