//! `wasm-bindgen --target web INPUT --out-dir FOLDER`, without the rest of that program, which takes minutes to build.
fn main() {
    let args: Vec<String> = std::env::args().collect();
    let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
    bindgen.input_path(&args[1]).web(true).unwrap().generate(&args[2]).unwrap();
}
