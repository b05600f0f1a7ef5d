//! The guest of ../../../conformance/resources.yaml on wit-bindgen's glue.
mod resources;

use resources::exports::gims::resources::guest::{self, Both, CounterBorrow, Mine, Parcel};
use resources::gims::resources::host::{self, Choice, Hosted, Lock, Token};
use resources::{Marker, Padding};
use std::cell::{Cell, RefCell};

thread_local! {
    static ALIVE: Cell<u32> = const { Cell::new(0) };
    static KEPT: RefCell<Vec<Token>> = const { RefCell::new(Vec::new()) };
}

/// Counts the object that holds it.
struct Life;

impl Life {
    fn begin() -> Self {
        ALIVE.set(ALIVE.get() + 1);
        Life
    }
}

impl Drop for Life {
    fn drop(&mut self) {
        ALIVE.set(ALIVE.get() - 1);
    }
}

fn sum(numbers: impl IntoIterator<Item = u32>) -> u32 {
    numbers.into_iter().fold(0, u32::wrapping_add)
}

struct Counter {
    value: Cell<u32>,
    _life: Life,
}

fn new_counter(value: u32) -> guest::Counter {
    guest::Counter::new(<Counter as guest::GuestCounter>::new(value))
}

fn spend(counter: guest::Counter) -> u32 {
    counter.get::<Counter>().value.get()
}

fn read(counter: CounterBorrow) -> u32 {
    counter.get::<Counter>().value.get()
}

impl guest::GuestCounter for Counter {
    fn new(value: u32) -> Self {
        Counter { value: Cell::new(value), _life: Life::begin() }
    }
    fn value(&self) -> u32 {
        self.value.get()
    }
    fn add(&self, amount: u32) -> u32 {
        self.value.set(sum([self.value(), amount]));
        self.value()
    }
    fn label(&self, prefix: String) -> String {
        format!("{prefix}{}", self.value())
    }
    fn absorb(&self, lent: CounterBorrow, owned: guest::Counter) -> u32 {
        self.add(sum([read(lent), spend(owned)]))
    }
    fn to_token(&self) -> Token {
        Token::new(self.value())
    }
    fn from_token(token: &Token) -> guest::Counter {
        new_counter(token.id())
    }
}

struct Holder {
    token: Token,
    _life: Life,
}

impl guest::GuestHolder for Holder {
    fn new(token: Token) -> Result<Self, String> {
        match token.id() {
            0 => Err("zero".into()),
            _ => Ok(Holder { token, _life: Life::begin() }),
        }
    }
    fn id(&self) -> u32 {
        self.token.id()
    }
}

type Nested = Vec<(u32, Result<Option<guest::Counter>, guest::Holder>)>;

struct Plugin;

impl guest::Guest for Plugin {
    type Counter = Counter;
    type Holder = Holder;

    fn sum_counters(owned: Vec<guest::Counter>, lent: Vec<CounterBorrow>, extra: Option<CounterBorrow>) -> u32 {
        sum(owned.into_iter().map(spend).chain(lent.into_iter().chain(extra).map(read)))
    }
    fn sum_mine(mine: Mine) -> u32 {
        sum([spend(mine.owned), read(mine.lent)])
    }
    fn sum_wide_counters(owned: guest::Counter, padding: Padding, lent: CounterBorrow) -> u32 {
        let (a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p) = padding;
        sum([spend(owned), read(lent), a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p])
    }
    fn make_counters(values: Vec<u32>) -> Vec<guest::Counter> {
        values.into_iter().map(new_counter).collect()
    }
    fn echo_counter(counter: guest::Counter) -> guest::Counter {
        counter
    }
    fn echo_both(both: Both) -> Both {
        both
    }
    fn echo_parcel(parcel: Parcel) -> Parcel {
        parcel
    }
    fn echo_nested(nested: Nested) -> Nested {
        nested
    }
}

impl resources::Guest for Plugin {
    fn alive() -> u32 {
        ALIVE.get()
    }
    fn make_token(id: u32) -> Token {
        Token::new(id)
    }
    fn parse_token(text: String) -> Result<Token, String> {
        Token::parse(&text)
    }
    fn label_token(token: &Token, prefix: String) -> String {
        token.label(&prefix)
    }
    fn merge_tokens(first: &Token, owned: Token, lent: &Token) -> Token {
        first.merge(owned, lent)
    }
    fn try_lock(code: u32) -> Result<u32, String> {
        Ok(Lock::new(code)?.code())
    }
    fn echo_marker(owned: Marker, _lent: &Marker) -> Marker {
        owned
    }
    fn drop_token(_token: Token) {}
    fn keep(token: Token) -> u32 {
        KEPT.with_borrow_mut(|kept| {
            kept.push(token);
            kept.len() as u32
        })
    }
    fn give_back() -> Option<Token> {
        KEPT.with_borrow_mut(Vec::pop)
    }
    fn drop_kept() -> u32 {
        sum(KEPT.take().iter().map(Token::id))
    }
    fn relay_token(token: Token) -> Token {
        host::echo_token(token)
    }
    fn relay_tokens(tokens: Vec<Token>) -> Vec<Token> {
        host::echo_tokens(tokens)
    }
    fn relay_option(token: Option<Token>) -> Option<Token> {
        host::echo_option(token)
    }
    fn relay_result(value: Result<Token, Lock>) -> Result<Token, Lock> {
        host::echo_result(value)
    }
    fn relay_map(tokens: Vec<(String, Token)>) -> Vec<(String, Token)> {
        host::echo_map(tokens)
    }
    fn relay_peek(token: &Token) -> u32 {
        host::peek(token)
    }
    fn relay_hosted(hosted: Hosted) -> u32 {
        host::sum_hosted(hosted)
    }
    fn relay_choice(choice: Choice) -> u32 {
        host::sum_choice(choice)
    }
    fn relay_wide(owned: Token, padding: Padding, lent: &Token) -> u32 {
        host::sum_wide(owned, padding, lent)
    }
    fn peek_owned(token: Token) -> u32 {
        host::peek(&token)
    }
}

resources::export!(Plugin);
