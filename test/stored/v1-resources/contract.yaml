gims: 1
name: stored

types:
  Entry: { record: { key: string, size: u64 } }

imports:
  kv:
    Bucket:
      resource:
        constructor: { params: { name: string } }
        methods:
          get: { params: { key: string }, result: option<bytes> }

exports:
  Index:
    resource:
      constructor: { params: { bucket: Bucket } }
      methods:
        look_up: { params: { keys: list<string> }, result: 'result<list<Entry>, string>' }
        compare: { params: { other: borrow<Bucket>, key: string }, result: bool }
  open: { params: { name: string }, result: Index }
  fail: { params: { reason: string } }
