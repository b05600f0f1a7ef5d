//! The work of guests/echo.rs and objects/guest.rs, for wasm-bindgen.
use serde::{de::DeserializeOwned, Deserialize, Serialize};
use wasm_bindgen::prelude::*;

#[derive(Deserialize, Serialize)]
struct Point {
    x: f64,
    y: f64,
    id: u32,
}

#[derive(Deserialize, Serialize)]
struct User {
    id: u32,
    name: String,
    tags: Vec<String>,
    email: Option<String>,
}

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = bindgenTick)]
    fn tick(count: i32) -> i32;
}

fn echo<Item: DeserializeOwned + Serialize>(value: JsValue) -> JsValue {
    let items: Vec<Item> = serde_wasm_bindgen::from_value(value).unwrap();
    serde_wasm_bindgen::to_value(&items).unwrap()
}

#[wasm_bindgen]
pub fn add(a: i32, b: i32) -> i32 {
    a.wrapping_add(b)
}

#[wasm_bindgen]
pub fn relay(times: i32) -> i32 {
    (0..times).fold(0, |count, _| tick(count))
}

#[wasm_bindgen]
pub fn text(value: String) -> String {
    value
}

#[wasm_bindgen]
pub fn blob(value: Vec<u8>) -> Vec<u8> {
    value
}

#[wasm_bindgen]
pub fn points(value: JsValue) -> JsValue {
    echo::<Point>(value)
}

#[wasm_bindgen]
pub fn users(value: JsValue) -> JsValue {
    echo::<User>(value)
}

#[wasm_bindgen]
pub struct Counter(i32);

#[wasm_bindgen]
impl Counter {
    #[wasm_bindgen(constructor)]
    pub fn new(start: i32) -> Counter {
        Counter(start)
    }

    pub fn plus(&mut self, amount: i32) -> i32 {
        self.0.wrapping_add(amount)
    }
}
