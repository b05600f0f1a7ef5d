// src/index.ts, with a stub for each export.
import type { Contract, Export, FunctionEntry, Named, Resource } from '../../../spec/model.js';
import { isMember, membersOfResource, type MemberEntry } from '../../../spec/resources.js';
import { isFunction } from '../../../spec/types.js';
import { block, docText, documented, object } from '../../host/code.js';
import { functionDoc } from '../../host/declarations.js';
import { isCalledWithNew, keyOf, memberKey, parameterName, typeName } from '../../host/names.js';
import { TypeSpeller } from '../../host/types.js';
import { quote } from '../../text.js';
import { isGuests, isMethod } from '../shared/resources.js';
import { moduleName, signatureWithoutSelf } from './api.js';

/** A keyword can name an export, but not a declaration. */
function exported(named: Named, declare: (name: string) => string): string {
  const [key, name] = [keyOf(named), parameterName(named)];
  return key === name ? `export ${declare(name)}` : `${declare(name)}\nexport { ${name} as ${key} };`;
}

export function starterOf(contract: Contract): string {
  const classes = contract.resources.filter(isGuests);
  const functions = contract.exports.filter(isFunction).filter((entry) => !isMember(entry));
  const namespace = functions.some((entry) => keyOf(entry.group ?? entry) === 'gims') ? 'gims_' : 'gims';
  const types = new TypeSpeller(classes.map(typeName), `${namespace}.`);
  const hidesError = classes.some((resource) => typeName(resource) === 'Error');

  function stub(entry: FunctionEntry, head: string, path: string): string {
    const { params, result } = signatureWithoutSelf(types, entry, 'output');
    const message = quote(`${path} is not written yet`);
    const body = hidesError ? `throw ${message};` : `throw new Error(${message});`;
    return block(`${head}${params}${head === 'constructor' ? '' : `: ${result}`}`, [body]);
  }

  function declareMember(entry: MemberEntry): string {
    const key = memberKey(entry);
    const head = isCalledWithNew(entry) ? 'constructor' : isMethod(entry) ? key : `static ${key}`;
    return documented(functionDoc(entry), stub(entry, head, `${typeName(entry.member.resource)}.${key}`));
  }

  function declareClass(resource: Resource): string {
    const members = membersOfResource(contract, resource).map(declareMember).join('\n\n');
    return documented(
      docText(resource.doc),
      block(`export class ${typeName(resource)}`, members ? [members] : []),
    );
  }

  function declareFunction(entry: Export & FunctionEntry): string {
    const code = documented(
      functionDoc(entry),
      exported(entry, (name) => stub(entry, `function ${name}`, keyOf(entry))),
    );
    return entry.optional ? `// Optional:\n${code.replace(/^/gm, '// ')}` : code;
  }

  function declareGroup(group: Named): string {
    const members = functions
      .filter((entry) => entry.group === group)
      .map((entry) => documented(functionDoc(entry), stub(entry, keyOf(entry), keyOf(entry))));
    return documented(
      docText(group.doc),
      exported(group, (name) => `const ${name} = ${object(members)};`),
    );
  }

  const modules = contract.imports.map((module) => `${namespace}.${moduleName(module)}`);
  const hint = modules.length > 0 ? ` The host's functions are in ${modules.join(', ')}.` : '';
  return [
    `// This file is yours: gims-gen never rewrites it.${hint}\nimport * as ${namespace} from '#gims';`,
    ...classes.map(declareClass),
    ...functions.filter(({ group }) => !group).map(declareFunction),
    ...[...new Set(functions.flatMap(({ group }) => group ?? []))].map(declareGroup),
  ].join('\n\n');
}
