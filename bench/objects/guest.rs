mod bindings;

use bindings::{Guest, GuestCounter, Token};

#[derive(Default)]
pub struct Plugin;

impl Guest for Plugin {
    type Counter = Counter;

    fn churn(&mut self, times: i32) -> i32 {
        (0..times).fold(0, |_, id| Token::new(id).id())
    }

    fn peek(&mut self, token: &Token) -> i32 {
        token.id()
    }
}

pub struct Counter(i32);

impl GuestCounter for Counter {
    fn new(start: i32) -> Self {
        Self(start)
    }

    fn plus(&mut self, amount: i32) -> i32 {
        self.0.wrapping_add(amount)
    }
}
