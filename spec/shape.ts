// The shape of a contract file. The reader validates with these definitions, and the JSON Schema is made of them.
import * as v from 'valibot';
import { MAX_FLAGS, MAX_MEMORY_PAGES, MAX_NAME_LENGTH } from './limits.js';

function described<Schema extends v.GenericSchema>(schema: Schema, description: string): Schema {
  return v.pipe(schema, v.description(description)) as v.GenericSchema as Schema;
}

/** A key that may be left out or left empty. */
function optional<Schema extends v.GenericSchema>(
  schema: Schema,
  description: string,
): v.NullishSchema<Schema, undefined> {
  return described(v.nullish(schema), description);
}

function byName(value: v.GenericSchema): v.GenericSchema {
  return v.record(Name, value);
}

export const Name = v.pipe(
  v.string(),
  v.maxLength(MAX_NAME_LENGTH, `a name has at most ${MAX_NAME_LENGTH} characters`),
  v.regex(/^[A-Za-z][A-Za-z0-9_-]*$/, 'a name starts with a letter, then has letters, digits, `_` or `-`'),
);

/** Read as typed, so whatever an editor takes for a number or a boolean is text too. */
const Text = v.union([v.string(), v.number(), v.boolean()], 'text');
const NameAsTyped = v.union([Name, v.boolean(), v.null()]);
const Switch = v.boolean('`true` or `false`');

const PAGES = `a whole number of 64 KiB pages, from 0 to ${MAX_MEMORY_PAGES}`;
const Pages = v.pipe(
  v.number(PAGES),
  v.integer(PAGES),
  v.minValue(0, PAGES),
  v.maxValue(MAX_MEMORY_PAGES, PAGES),
);

const TypeText = v.pipe(
  v.string(),
  v.description('A type, such as u32, string, list<Color>, result<u8, string> or borrow<Bucket>.'),
  v.examples(['bool', 'i32', 'u32', 'i64', 'u64', 'f32', 'f64', 'char', 'string', 'bytes', 'list<string>']),
);

const doc = optional(Text, 'Documentation, copied into generated code.');
const link = optional(Text, 'The name in the .wasm file, if it is another. Any text.');

export const Documented = v.strictObject({ doc });
export const Field = v.strictObject({ type: TypeText, doc });
export const Case = v.strictObject({ type: optional(TypeText, 'What the case carries, if anything.'), doc });
export const Constant = v.strictObject({
  type: described(TypeText, 'A number type, bool, char or string.'),
  value: described(Text, 'Integers keep every digit and may be written as 0xff, 0o17 or 0b101.'),
  doc,
});

/** An editor sees `{ m: map<string, u32> }` as a key `u32>` with no value, so any key may be empty. */
function typesByName(value: v.GenericSchema): v.GenericSchema {
  return v.record(v.string(), v.nullable(v.union([TypeText, value])));
}

function labels(limit: number): v.GenericSchema {
  return v.union([
    v.pipe(v.array(NameAsTyped), v.minLength(1), v.maxLength(limit)),
    byName(v.nullable(v.union([v.string(), Documented]))),
  ]);
}

/** Each way to define a type, under the key that marks it. */
export const DEFINITIONS = {
  record: v.strictObject({ record: described(typesByName(Field), 'Fields by name, in wire order.'), doc }),
  enum: v.strictObject({ enum: described(labels(2 ** 32), 'Cases that carry nothing.'), doc }),
  flags: v.strictObject({ flags: described(labels(MAX_FLAGS), `Up to ${MAX_FLAGS} named booleans.`), doc }),
  variant: v.strictObject({
    variant: described(typesByName(Case), 'Cases by name, each with a type or null.'),
    doc,
  }),
  type: Field,
};

export const MemorySize = v.strictObject({
  min: optional(Pages, 'The least size, in 64 KiB pages. Default 0.'),
  max: optional(Pages, 'The greatest size, in 64 KiB pages.'),
});

export const GlobalType = v.picklist(
  ['i32', 'u32', 'i64', 'u64', 'f32', 'f64', 's32', 's64'],
  '`i32`, `u32`, `i64`, `u64`, `f32` or `f64`',
);

export const Member = v.strictObject({
  params: optional(typesByName(Field), 'Parameters by name, in order.'),
  result: optional(TypeText, 'The type of the result, if there is one.'),
  fingerprint: optional(Switch, 'With false, a guest built for other types is not refused.'),
  doc,
});

export const ResourceMembers = v.strictObject({
  constructor: optional(Member, 'Makes an object. If it can fail, its result is result<R, E>.'),
  methods: optional(byName(v.nullable(Member)), 'Functions that are called on an object.'),
  statics: optional(byName(v.nullable(Member)), 'Functions of the resource that need no object.'),
});

export const Resource = v.strictObject({
  resource: described(
    v.nullable(ResourceMembers),
    'An object that stays on this side and crosses as a handle.',
  ),
  doc,
});

export const IMPORTS = {
  function: v.strictObject({ ...Member.entries, link }),
  global: v.strictObject({
    global: described(GlobalType, 'The type of the global.'),
    mutable: optional(Switch, 'Whether the global can be set.'),
    doc,
    link,
  }),
  memory: v.strictObject({ memory: described(v.nullable(MemorySize), 'A linear memory.'), doc, link }),
};

const mayBeLeftOut = { optional: optional(Switch, 'A guest may leave this export out.') };

export const EXPORTS = {
  function: v.strictObject({ ...IMPORTS.function.entries, ...mayBeLeftOut }),
  global: v.strictObject({ ...IMPORTS.global.entries, ...mayBeLeftOut }),
  memory: v.strictObject({ ...IMPORTS.memory.entries, ...mayBeLeftOut }),
};

export const Import = v.nullable(v.union([...Object.values(IMPORTS), Resource]));

/** As text, `doc` and `link` describe the module; otherwise they are entries like any other. */
const ImportModule = v.objectWithRest(
  { doc: v.optional(v.union([doc, Import])), link: v.optional(v.union([link, Import])) },
  Import,
);

export const ContractFile = v.pipe(
  v.strictObject({
    name: described(NameAsTyped, 'Names the generated folder and the guest projects.'),
    version: optional(Text, "The contract's own version, read as typed."),
    doc,
    constants: optional(byName(Constant), 'Values that host and guest share.'),
    types: optional(typesByName(v.union(Object.values(DEFINITIONS))), 'Named types.'),
    imports: optional(byName(v.nullable(ImportModule)), 'What the host provides, by import module.'),
    exports: optional(
      byName(v.nullable(v.union([...Object.values(EXPORTS), Resource]))),
      'What a guest provides.',
    ),
    gims: optional(
      v.literal(1, '`1`, the only format that this version of gims reads'),
      'The format version.',
    ),
    $schema: optional(Text, 'Where editors find this schema. gims ignores it.'),
  }),
  v.title('gims contract'),
);
