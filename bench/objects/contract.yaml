name: objects

imports:
  host:
    Token:
      resource:
        constructor: { params: { id: i32 } }
        methods:
          id: { result: i32 }

exports:
  Counter:
    resource:
      constructor: { params: { start: i32 } }
      methods:
        plus: { params: { amount: i32 }, result: i32 }
  churn:
    doc: Creates a token, asks for its id and drops it, this many times. Returns the last id.
    params: { times: i32 }
    result: i32
  peek: { params: { token: borrow<Token> }, result: i32 }
