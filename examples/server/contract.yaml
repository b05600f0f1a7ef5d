name: handler
doc: Answers the requests for one path of an HTTP service.

types:
  Reply: { record: { status: u16, body: string } }

imports:
  server:
    Store:
      doc: Keys and values that outlast a request. Each plug-in has a store of its own.
      resource:
        methods:
          get: { params: { key: string }, result: option<string> }
          set: { params: { key: string, value: string } }
          wait_for:
            doc: The key's value, as soon as it has one.
            params: { key: string }
            result: string

exports:
  handle:
    doc: '`path` is what follows the name of the plug-in in the URL.'
    params: { method: string, path: string, body: string, store: borrow<Store> }
    result: Reply
