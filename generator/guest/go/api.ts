// What the author of a guest sees of the contract: its constants, types and function docs.
import { layoutOf } from '../../../spec/layout.js';
import type { Constant, FunctionEntry, Named, NamedType } from '../../../spec/model.js';
import { resolve } from '../../../spec/types.js';
import { unsignedOf } from '../shared/locations.js';
import { fieldName, paramName, type Names } from './names.js';
import { aligned, comment, quote } from './text.js';

export function functionComment(entry: FunctionEntry): string[] {
  const params = entry.params.flatMap((param) => (param.doc ? `${paramName(param)}: ${param.doc}` : []));
  return comment([entry.doc ?? '', ...params].join('\n\n'));
}

/** Go's constants have no NaN, infinity or negative zero. */
export function needsMath({ type, value }: Constant): boolean {
  if (typeof value !== 'number') return false;
  return Object.is(value, -0) || !Number.isFinite(resolve(type).kind === 'f32' ? Math.fround(value) : value);
}

export function constantLines(constant: Constant, names: Names): string[] {
  const { value } = constant;
  const [name, type] = [names.of(constant), names.type(constant.type)];
  const doc = comment(constant.doc);
  if (typeof value === 'number' && needsMath(constant)) {
    const call = Number.isNaN(value) ? 'NaN()' : value === 0 ? 'Copysign(0, -1)' : `Inf(${Math.sign(value)})`;
    return [...doc, `var ${name} = ${type}(math.${call})`];
  }
  // The decimal of an f32 is rounded once by Go and twice by the host, so Go gets the host's value.
  const kind = resolve(constant.type).kind;
  const literal =
    typeof value === 'string'
      ? kind === 'char'
        ? `0x${(value.codePointAt(0) ?? 0).toString(16)}`
        : quote(value)
      : String(kind === 'f32' ? Math.fround(Number(value)) : value);
  return [...doc, `const ${name} ${type} = ${literal}`];
}

export function typeView(type: NamedType, names: Names): object {
  const name = names.of(type);
  const common = { doc: comment(type.doc), name };
  const numbered = (members: readonly Named[], first: string): object => ({
    ...common,
    integer: names.type(unsignedOf(layoutOf(type).size)),
    members: members.flatMap((member, index) => [
      ...comment(member.doc),
      index === 0 ? `${names.of(member)} ${name} = ${first}` : names.of(member),
    ]),
  });
  switch (type.kind) {
    case 'alias':
      return { ...common, target: names.type(type.target) };
    case 'enum':
      return numbered(type.cases, 'iota');
    case 'flags':
      return numbered(type.flags, '1 << iota');
    case 'record':
      return {
        ...common,
        fields: aligned(
          type.fields.map((field) => ({
            doc: comment(field.doc),
            name: fieldName(field),
            rest: names.type(field.type),
          })),
        ),
      };
    case 'variant':
      return {
        ...common,
        cases: type.cases.map((each) => ({
          doc: comment(each.doc ?? `${names.of(each)} is a case of [${name}].`),
          name: names.of(each),
          // gofmt opens the braces of a function whose head passes 100 columns.
          isLong: (names.of(each) + name).length > 80,
          type: each.type && names.type(each.type),
        })),
      };
  }
}

export function tupleView(length: number): object {
  const params = Array.from({ length }, (_, index) => `T${index}`);
  return {
    length,
    params: params.join(', '),
    fields: aligned(params.map((rest, index) => ({ doc: [], name: `Item${index}`, rest }))),
  };
}
