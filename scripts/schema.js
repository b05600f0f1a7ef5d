// Writes the JSON Schema for editors, from the definition that the reader validates with.
import { writeFileSync } from 'node:fs';
import { toJsonSchema } from '@valibot/to-json-schema';

const dist = new URL('../dist/', import.meta.url);
const { ContractFile, Field, Import, Member, Name, ResourceMembers } = await import(
  new URL('spec/shape.js', dist).href
);

const schema = toJsonSchema(ContractFile, { definitions: { Field, Import, Member, Name, ResourceMembers } });

// A validator written in JavaScript may find `constructor` in every object, but tries a pattern only on real keys.
const members = schema.$defs.ResourceMembers;
members.patternProperties = { '^constructor$': members.properties.constructor };
members.properties.constructor = { description: members.properties.constructor.description };

writeFileSync(new URL('schema.json', dist), `${JSON.stringify(schema, null, 2)}\n`);
