name: sample
imports:
  env:
    double: { params: { value: u32 }, result: u32 }
exports:
  echo: { params: { text: string }, result: string }
  sum: { params: { count: u32 }, result: u32 }
  grow: { params: { pages: u32 }, result: i32 }
  spin: {}
