mod bindings;
mod strict_heap;

use bindings::*;
use std::cell::Cell;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

static ALIVE: AtomicU32 = AtomicU32::new(0);

/// Counts towards `alive` for as long as it lasts.
struct Life;

impl Life {
    fn begin() -> Self {
        ALIVE.fetch_add(1, Relaxed);
        Life
    }
}

impl Drop for Life {
    fn drop(&mut self) {
        ALIVE.fetch_sub(1, Relaxed);
    }
}

fn sum(numbers: impl IntoIterator<Item = u32>) -> u32 {
    numbers.into_iter().fold(0, u32::wrapping_add)
}

fn counter(value: u32) -> Counter {
    Counter::new(Tally::new(value))
}

pub struct Tally(Cell<u32>, Life);

impl GuestCounter for Tally {
    fn new(value: u32) -> Self {
        Tally(value.into(), Life::begin())
    }

    fn value(&mut self) -> u32 {
        self.0.get()
    }

    fn add(&mut self, amount: u32) -> u32 {
        self.0.set(sum([self.0.get(), amount]));
        self.0.get()
    }

    fn label(&mut self, prefix: String) -> String {
        format!("{prefix}{}", self.0.get())
    }

    fn absorb(&self, lent: &Counter, owned: Counter) -> u32 {
        self.0.set(sum([self.0.get(), lent.0.get(), Counter::into_inner(owned).0.get()]));
        self.0.get()
    }

    fn to_token(&mut self) -> Token {
        Token::new(self.0.get())
    }

    fn from_token(token: &Token) -> Counter {
        counter(token.id())
    }
}

pub struct Keeper(Token, Life);

impl GuestHolder for Keeper {
    fn new(token: Token) -> Result<Self, String> {
        match token.id() {
            0 => Err("zero".into()),
            _ => Ok(Keeper(token, Life::begin())),
        }
    }

    fn id(&mut self) -> u32 {
        self.0.id()
    }
}

#[derive(Default)]
pub struct Plugin {
    kept: Vec<Token>,
}

/// Exports that need none of the plug-in's state.
macro_rules! exports {
    ($($name:ident($($param:ident: $type:ty),*) -> $result:ty = $body:expr;)*) => {
        $(fn $name(&mut self, $($param: $type),*) -> $result { $body })*
    };
}

type Nested = Vec<(u32, Result<Option<Counter>, Holder>)>;

impl Guest for Plugin {
    type Counter = Tally;
    type Holder = Keeper;

    exports! {
        alive() -> u32 = ALIVE.load(Relaxed);

        make_token(id: u32) -> Token = Token::new(id);
        parse_token(text: String) -> Result<Token, String> = Token::parse(&text);
        label_token(token: &Token, prefix: String) -> String = token.label(&prefix);
        merge_tokens(first: &Token, owned: Token, lent: &Token) -> Token = first.merge(owned, lent);
        try_lock(code: u32) -> Result<u32, String> = Lock::new(code).map(|lock| lock.code());
        echo_marker(owned: Marker, _lent: &Marker) -> Marker = owned;
        drop_token(token: Token) -> () = drop(token);

        relay_token(token: Token) -> Token = host::echo_token(token);
        relay_tokens(tokens: Vec<Token>) -> Vec<Token> = host::echo_tokens(tokens);
        relay_option(token: Option<Token>) -> Option<Token> = host::echo_option(token);
        relay_result(value: Result<Token, Lock>) -> Result<Token, Lock> = host::echo_result(value);
        relay_map(tokens: Vec<(String, Token)>) -> Vec<(String, Token)> = host::echo_map(tokens);
        relay_peek(token: &Token) -> u32 = host::peek(token);
        relay_lent(tokens: Vec<&Token>, extra: Option<&Token>) -> u32 = host::sum_lent(&tokens, extra);
        relay_hosted(hosted: Hosted<'_>) -> u32 = host::sum_hosted(hosted);
        relay_choice(choice: Choice<'_>) -> u32 = host::sum_choice(choice);
        relay_wide(owned: Token, padding: Padding, lent: &Token) -> u32 = host::sum_wide(owned, padding, lent);

        peek_owned(token: Token) -> u32 = host::peek(&token);
        sum_mine(mine: Mine<'_>) -> u32 = sum([mine.owned.0.get(), mine.lent.0.get()]);

        make_counters(values: Vec<u32>) -> Vec<Counter> = values.into_iter().map(counter).collect();
        echo_counter(counter: Counter) -> Counter = counter;
        echo_both(both: Both) -> Both = both;
        echo_parcel(parcel: Parcel) -> Parcel = parcel;
        echo_nested(nested: Nested) -> Nested = nested;

        send_counter(value: u32) -> u32 = back::echo_counter(counter(value)).value();
        send_parcels(parcels: Vec<Parcel>) -> Vec<Parcel> = back::echo_parcels(parcels);
    }

    fn keep(&mut self, token: Token) -> u32 {
        self.kept.push(token);
        self.kept.len() as u32
    }

    fn give_back(&mut self) -> Option<Token> {
        self.kept.pop()
    }

    fn drop_kept(&mut self) -> u32 {
        sum(self.kept.drain(..).map(|token| token.id()))
    }

    fn sum_tokens(&mut self, owned: Vec<Token>, lent: Vec<(String, &Token)>, either: Result<&Token, Token>) -> u32 {
        let last = either.as_ref().map_or_else(|owned| owned, |lent| lent);
        let lent = lent.iter().map(|(_, token)| *token);
        sum(owned.iter().chain(lent).chain([last]).map(Token::id))
    }

    fn sum_counters(&mut self, owned: Vec<Counter>, lent: Vec<&Counter>, extra: Option<&Counter>) -> u32 {
        sum(owned.iter().chain(lent).chain(extra).map(|counter| counter.0.get()))
    }

    fn sum_wide_counters(&mut self, owned: Counter, padding: Padding, lent: &Counter) -> u32 {
        let (a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p) = padding;
        sum([owned.0.get(), lent.0.get(), a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p])
    }

    fn send_lent(&mut self, value: u32) -> Counter {
        let counter = counter(value);
        back::show_counter(&counter);
        counter
    }
}
