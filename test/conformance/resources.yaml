# Resources of both sides, wherever a handle can stand. Each `doc` says all that the guest must do.
name: resources
doc: |
  Unless its doc says otherwise, a function drops each object that it is handed and does not pass on,
  and never drops a borrowed one. A sum wraps around at 2^32.

types:
  Hosted: { record: { owned: Token, note: string, lent: borrow<Token> } }
  Mine: { record: { owned: Counter, note: string, lent: borrow<Counter> } }
  Both: { record: { token: Token, note: string, counter: Counter } }
  Choice: { variant: { nothing: null, token: Token, lent: borrow<Token>, number: u64 } }
  Parcel: { variant: { nothing: null, token: Token, counter: Counter, number: f64 } }
  Padding:
    doc: Sixteen flat values, so that whatever goes with them is passed through memory.
    type: tuple<u32, u32, u32, u32, u32, u32, u32, u32, u32, u32, u32, u32, u32, u32, u32, u32>

imports:
  host:
    Token:
      doc: Holds a number, its id.
      resource:
        constructor: { params: { id: u32 } }
        methods:
          id: { result: u32 }
          label: { doc: The prefix and then the id., params: { prefix: string }, result: string }
          merge:
            doc: A new token whose id is the sum of all three.
            params: { owned: Token, lent: borrow<Token> }
            result: Token
        statics:
          parse:
            doc: A token with the id that the text spells, or else the text.
            params: { text: string }
            result: result<Token, string>
    Lock:
      resource:
        constructor: { doc: Fails for the code 0., params: { code: u32 }, result: 'result<Lock, string>' }
        methods:
          code: { result: u32 }

    echo_token: { params: { token: Token }, result: Token }
    echo_tokens: { params: { tokens: list<Token> }, result: list<Token> }
    echo_option: { params: { token: option<Token> }, result: option<Token> }
    echo_result: { params: { value: 'result<Token, Lock>' }, result: 'result<Token, Lock>' }
    echo_map: { params: { tokens: 'map<string, Token>' }, result: 'map<string, Token>' }
    peek: { params: { token: borrow<Token> }, result: u32 }
    sum_lent: { params: { tokens: list<borrow<Token>>, extra: option<borrow<Token>> }, result: u32 }
    sum_hosted: { params: { hosted: Hosted }, result: u32 }
    sum_choice: { params: { choice: Choice }, result: u32 }
    sum_wide: { params: { owned: Token, padding: Padding, lent: borrow<Token> }, result: u32 }

  # This module has no functions at all.
  markers:
    Marker: { resource: {} }

  # WIT cannot say that an import takes a guest's resource. Without this module and the `send_` exports, it can say the rest.
  back:
    echo_counter: { params: { counter: Counter }, result: Counter }
    echo_parcels: { params: { parcels: list<Parcel> }, result: list<Parcel> }
    show_counter: { params: { counter: borrow<Counter> } }

exports:
  Counter:
    doc: Holds a number, its value.
    resource:
      constructor: { doc: Starts at `value`., params: { value: u32 } }
      methods:
        value: { doc: Returns the value., result: u32 }
        add: { doc: 'Adds `amount` to the value, and returns the new value.', params: { amount: u32 }, result: u32 }
        label: { doc: Returns `prefix` and then the value in decimal., params: { prefix: string }, result: string }
        absorb:
          doc: Adds the values of `lent` and `owned` to this one, and returns the new value. `lent` may be this very object.
          params: { lent: borrow<Counter>, owned: Counter }
          result: u32
        to_token: { doc: Returns a new token whose id is the value., result: Token }
      statics:
        from_token:
          doc: Returns a new counter whose value is the token's id.
          params: { token: borrow<Token> }
          result: Counter
  Holder:
    doc: Owns a token, and drops it when it is destroyed itself.
    resource:
      constructor:
        doc: Keeps the token. If its id is 0, drops it and fails with the text `zero`.
        params: { token: Token }
        result: result<Holder, string>
      methods:
        id: { doc: Returns the id of its token., result: u32 }

  alive: { doc: Returns how many counters and holders have been made and not yet destroyed., result: u32 }

  # The host's objects, made and called by the guest.
  make_token: { doc: Returns a new token with this id., params: { id: u32 }, result: Token }
  parse_token: { doc: Returns what `Token.parse` does., params: { text: string }, result: 'result<Token, string>' }
  label_token:
    doc: Returns `token.label(prefix)`.
    params: { token: borrow<Token>, prefix: string }
    result: string
  merge_tokens:
    doc: Returns `first.merge(owned, lent)`.
    params: { first: borrow<Token>, owned: Token, lent: borrow<Token> }
    result: Token
  try_lock:
    doc: Makes a lock with this code. Returns its `code()` and drops it, or returns the constructor's error.
    params: { code: u32 }
    result: result<u32, string>
  echo_marker:
    doc: Returns `owned`, and ignores `lent`.
    params: { owned: Marker, lent: borrow<Marker> }
    result: Marker
  drop_token: { doc: Drops the token., params: { token: Token } }

  # The host's objects, kept from one call to the next.
  keep: { doc: Puts the token on a stack. Returns how many the stack now holds., params: { token: Token }, result: u32 }
  give_back: { doc: 'Takes the newest token off the stack and returns it, or none if the stack is empty.', result: option<Token> }
  drop_kept: { doc: Drops every token on the stack and empties it. Returns the sum of their ids., result: u32 }

  # Handles that go through the guest, to the imports of `host` and back.
  relay_token: { doc: Returns `echo_token(token)`., params: { token: Token }, result: Token }
  relay_tokens: { doc: Returns `echo_tokens(tokens)`., params: { tokens: list<Token> }, result: list<Token> }
  relay_option: { doc: Returns `echo_option(token)`., params: { token: option<Token> }, result: option<Token> }
  relay_result:
    doc: Returns `echo_result(value)`.
    params: { value: 'result<Token, Lock>' }
    result: result<Token, Lock>
  relay_map:
    doc: Returns `echo_map(tokens)`.
    params: { tokens: 'map<string, Token>' }
    result: map<string, Token>
  relay_peek: { doc: Returns `peek(token)`., params: { token: borrow<Token> }, result: u32 }
  relay_lent:
    doc: Returns `sum_lent(tokens, extra)`.
    params: { tokens: list<borrow<Token>>, extra: option<borrow<Token>> }
    result: u32
  relay_hosted: { doc: Returns `sum_hosted(hosted)`., params: { hosted: Hosted }, result: u32 }
  relay_choice: { doc: Returns `sum_choice(choice)`., params: { choice: Choice }, result: u32 }
  relay_wide:
    doc: Returns `sum_wide(owned, padding, lent)`.
    params: { owned: Token, padding: Padding, lent: borrow<Token> }
    result: u32

  # Handles that end in the guest.
  peek_owned: { doc: 'Lends the token to `peek`, drops it, and returns the result.', params: { token: Token }, result: u32 }
  sum_tokens:
    doc: Returns the sum of the ids of all the tokens.
    params: { owned: list<Token>, lent: 'map<string, borrow<Token>>', either: 'result<borrow<Token>, Token>' }
    result: u32
  sum_counters:
    doc: Returns the sum of the values of all the counters.
    params: { owned: list<Counter>, lent: list<borrow<Counter>>, extra: option<borrow<Counter>> }
    result: u32
  sum_mine: { doc: Returns the sum of the values of both counters., params: { mine: Mine }, result: u32 }
  sum_wide_counters:
    doc: Returns the sum of the values of both counters and of the sixteen numbers.
    params: { owned: Counter, padding: Padding, lent: borrow<Counter> }
    result: u32

  # The guest's objects, handed out.
  make_counters:
    doc: Returns a new counter for each value, in order.
    params: { values: list<u32> }
    result: list<Counter>
  echo_counter: { doc: Returns its argument., params: { counter: Counter }, result: Counter }
  echo_both: { doc: Returns its argument., params: { both: Both }, result: Both }
  echo_parcel: { doc: Returns its argument., params: { parcel: Parcel }, result: Parcel }
  echo_nested:
    doc: Returns its argument.
    params: { nested: 'map<u32, result<option<Counter>, Holder>>' }
    result: map<u32, result<option<Counter>, Holder>>

  # The guest's objects, passed to the imports of `back`.
  send_counter:
    doc: Makes a counter, hands it to `echo_counter`, and returns the value of the counter that comes back.
    params: { value: u32 }
    result: u32
  send_parcels: { doc: Returns `echo_parcels(parcels)`., params: { parcels: list<Parcel> }, result: list<Parcel> }
  send_lent:
    doc: Makes a counter, lends it to `show_counter`, and returns it.
    params: { value: u32 }
    result: Counter
