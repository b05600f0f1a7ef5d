# Parameters with the names of the locals, core parameters and helpers that glue makes for the same call.
name: locals

imports:
  host:
    parts: &parts
      params: { text: string, text_address: u32, text_count: bool, type: cstring, type_address: u8 }
      result: string
    areas: &areas
      params: { result: string, result_area: u8, result_address: u32, slots: list<string>, scratch: bool }
      result: list<string>
    many: &many
      params: { params: 'tuple<string, string, string, string, string, string, string, string>', params_address: u8, free: u8 }
      result: bool
    converters: &converters
      params: { lift_string: string, lower_string: string, load_string: u8, store_string: u8, flush_streams: u8 }
      result: string

exports:
  parts: *parts
  areas: *areas
  many: *many
  converters: *converters
  chosen:
    optional: true
    params: { plugin: u32, call: u32, exported: u32, implementation: u32, guest: string, locals_chosen: u8 }
    result: string
