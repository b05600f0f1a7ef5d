# Keywords and the glue's own words as the names of resources and their members, and handles in odd places.
name: objects

types:
  # What Rust would call the traits of `Type` and `Drop`, and a starter its type.
  MockType: { record: { lent: borrow<Type> } }
  GuestDrop: { record: { lent: borrow<Drop>, owned: Drop } }
  MyDrop: u8
  Again: Type
  LentAgain: borrow<Type>
  OwnAgain: Drop
  LentOwn: borrow<Drop>
  Several: list<OwnAgain>
  Deep: { variant: { none: null, lent: 'list<list<option<LentOwn>>>', theirs: 'map<string, tuple<LentAgain, cstring>>' } }
  Long: { record: { items: 'tuple<Type, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, borrow<Drop>>' } }
  Lone: { record: { only: Again } }

imports:
  handle:
    Type:
      doc: "A doc that ends a comment */ and\nhas two lines."
      resource:
        constructor: { params: { this: u8, handle: u8, loans: borrow<Drop> } }
        methods: &methods
          new: {}
          drop: { params: { mock: borrow<Type>, object: borrow<Drop> }, result: u8 }
          borrow: { params: { value: Type, rep: Drop }, result: 'tuple<Type, Drop>' }
          mock: { params: { this: string, self_handle: u8, calloc: u8 }, result: Drop }
          wrap: {}
          destroy: {}
          destructor: {}
          rep: {}
          handle: { result: u32 }
          object: { result: Type }
          constructor: {}
          close: {}
          clone: { result: Type }
          next: { result: option<u8> }
          len: { result: u32 }
          type: { params: { func: Long } }
          t: {}
        statics: &statics
          default: { result: Type }
          lift: { params: { deep: Deep } }
          lower: {}
          lend: { params: { self: borrow<Drop> } }
          into_inner: { result: 'result<Drop, Type>' }
          static: {}
          prototype: {}
    type_new: {}
    type_default: {}
    pass: { params: &odd { a: MockType, b: GuestDrop, c: LentAgain, d: LentOwn, e: Several }, result: Lone }
    pass_parts:
      params: { a: 'option<tuple<string, Again, LentOwn>>', b: 'result<list<Type>, string>', c: list<LentOwn> }
      result: Several
  only_methods:
    Mock: { resource: { methods: { with_mock: {} } } }
    Self: { resource: {} }
    Handle: { resource: {} }
    Some: { resource: {} }
    Send: { resource: {} }
    String: { resource: {} }
  only_statics:
    Option: { resource: { constructor: { result: result<Option> } } }

exports:
  Drop:
    resource:
      constructor: { params: { this: u8, handle: u8, loans: borrow<Type> } }
      methods: *methods
      statics: *statics
  Plugin: { resource: {} }
  Guest: { resource: { constructor: { result: result<Guest> } } }
  Box: { resource: { statics: { box: { result: Box } } } }
  Target: { resource: { methods: { deref: { result: option<Target> } } } }
  Borrowed: { resource: {} }
  drop_new: {}
  drop_drop: { params: { objects_drop_drop: Drop, objects_drop_wrap: u8 }, result: Drop }
  pass: { params: *odd, result: Lone }
  maybe: { params: { deep: Deep, lent: LentAgain, mine: LentOwn }, result: Several, optional: true }
