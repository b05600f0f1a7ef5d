// The comments that say how each type lies in memory.
import { layoutOf } from '../../../spec/layout.js';
import type { Contract, HandleType, Type } from '../../../spec/model.js';
import { membersOf } from '../../../spec/members.js';
import { formatType, isNamed, isScalar, reachableTypes } from '../../../spec/types.js';
import { docLines } from '../../text.js';
import { typesIn } from '../shared/contract.js';
import { isGuests } from '../shared/resources.js';
import { shapeOf, type Member } from '../shared/shapes.js';
import { indented, withDoc } from './text.js';

const bytes = (count: number): string => `${count} byte${count === 1 ? '' : 's'}`;

export const extentOf = ({ size, align }: { size: number; align: number }): string =>
  `${bytes(size)}, aligned to ${align}`;

export const memberLines = ({ type, at, label: { name, doc } }: Member): string[] =>
  withDoc(`at ${at.offset}: ${name}: ${formatType(type)}`, doc);

function handleLine({ kind, resource }: HandleType): string {
  if (kind === 'own') return 'a handle: drop it, or pass it on';
  if (!isGuests(resource)) return 'a handle: an export must drop it before it returns';
  return 'in an export, the rep itself; for an import, a handle that stays yours';
}

function contentsOf(type: Type): string[] {
  const shape = shapeOf(type);
  switch (shape.form) {
    case 'product':
      return shape.members.flatMap(memberLines);
    case 'sum':
      return [
        `at ${shape.tag.at.offset}: tag, ${bytes(layoutOf(shape.tag.type).size)}`,
        ...shape.cases.flatMap(({ label, index, payload }) => {
          const held = payload ? `, and at ${payload.at.offset}: ${formatType(payload.type)}` : '';
          return withDoc(`tag ${index}: ${label.name}${held}`, label.doc);
        }),
      ];
    case 'sequence': {
      const { address, count, item, itemSize } = shape;
      const items =
        type.kind === 'string' ? 'UTF-8 bytes' : `${formatType(item.type)}, ${bytes(itemSize)} each`;
      return [`at ${address.at.offset}: address of ${items}`, `at ${count.at.offset}: how many`];
    }
    case 'cstring':
      return [`at ${shape.address.at.offset}: address of UTF-8 bytes that end in a zero byte`];
    case 'handle':
      return [handleLine(shape.type)];
    case 'scalar':
      return (isNamed(type) ? membersOf(type) : []).flatMap(({ name, doc }, index) =>
        withDoc(`${type.kind === 'flags' ? 'bit' : 'value'} ${index}: ${name}`, doc),
      );
  }
}

/** A paragraph on each type in the contract that is more than a number, `bool` or `char`. */
export function layoutParagraphs(contract: Contract): string[][] {
  // A map's entries are tuples that the contract does not spell out.
  const withEntries = typesIn(contract).flatMap((type): Type[] =>
    type.kind === 'map' ? [{ kind: 'tuple', items: [type.key, type.value] }, type] : [type],
  );
  return reachableTypes(withEntries)
    .filter((type) => !isScalar(type))
    .map((type) => [
      ...docLines(isNamed(type) ? type.doc : type.kind === 'own' ? type.resource.doc : undefined),
      ...(type.kind === 'alias'
        ? [`${type.name} is ${formatType(type.target)}`]
        : [`${formatType(type)}: ${extentOf(layoutOf(type))}`, ...indented(contentsOf(type))]),
    ]);
}
