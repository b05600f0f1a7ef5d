// What Go adds to the shared views of a contract's declarations, mostly to leave gofmt nothing to do.
import { layoutOf } from '../../../spec/layout.js';
import type { Constant, Contract, NamedType } from '../../../spec/model.js';
import { resolve } from '../../../spec/types.js';
import { unsignedOf } from '../shared/locations.js';
import { codePointLiteral, declarationOf, tupleViews, typeView } from '../shared/managed/views.js';
import type { Names } from './names.js';
import { aligned, comment, quote } from './text.js';

/** Go's constants have no NaN, infinity or negative zero. */
function needsMath({ type, value }: Constant): boolean {
  if (typeof value !== 'number') return false;
  return Object.is(value, -0) || !Number.isFinite(resolve(type).kind === 'f32' ? Math.fround(value) : value);
}

function valueOf(constant: Constant): string {
  const [{ value }, { kind }] = [constant, resolve(constant.type)];
  if (typeof value === 'string') return kind === 'char' ? codePointLiteral(value) : quote(value);
  if (typeof value === 'number' && needsMath(constant))
    return `math.${Number.isNaN(value) ? 'NaN()' : value === 0 ? 'Copysign(0, -1)' : `Inf(${Math.sign(value)})`}`;
  // The decimal of an f32 is rounded once by Go and twice by the host, so Go gets the host's value.
  return String(kind === 'f32' ? Math.fround(Number(value)) : value);
}

function goTypeView(type: NamedType, names: Names): object {
  const view = typeView(type, names);
  return {
    ...view,
    integer: names.type(unsignedOf(layoutOf(type).size)),
    fields: aligned(view.members),
    // gofmt opens the braces of a function whose head passes 100 columns.
    members: view.members.map((each) => ({ ...each, isLong: (each.name + view.name).length > 80 })),
  };
}

export function declarationsOf(contract: Contract, names: Names): object {
  return {
    doc: comment(
      `Package gims holds the types, constants and imports of the ${contract.name} contract.\n\n${contract.doc ?? ''}`,
    ),
    needsMath: contract.constants.some(needsMath),
    constants: contract.constants.map((constant) => ({
      ...declarationOf(constant, names),
      value: valueOf(constant),
      isVariable: needsMath(constant),
    })),
    types: contract.types.map((type) => goTypeView(type, names)),
    tuples: tupleViews(contract, names).map((view) => ({ ...view, fields: aligned(view.members) })),
  };
}
