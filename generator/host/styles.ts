// The typed bindings in another API's idiom. A style only renames and translates errors; index.ts marshals.
import {
  Scope as Visibility,
  StructureKind,
  type OptionalKind,
  type ParameterDeclarationStructure,
  type StatementStructures,
} from 'ts-morph';
import type { Contract, Export, Named } from '../../spec/model.js';
import { pascalCase, snakeCase } from '../../spec/names.js';
import { quote } from '../text.js';
import { array, block, call, object } from './code.js';
import { declareAlias, declareInterfaces, PLAIN, type Dialect } from './declarations.js';
import { exportSlots, importSlots, type Slot } from './groups.js';
import { declareFunction } from './helpers.js';
import { importParameter, OPTIONS_PARAMETER } from './loaders.js';
import { className as classKey, keyOf, Scope, typeName } from './names.js';
import type { Style } from './style-names.js';
import { TypeSpeller } from './types.js';

type Parameters = OptionalKind<ParameterDeclarationStructure>[];

interface Idiom extends Dialect {
  /** The two branches of the `try` round a call of a plain export. */
  succeed(invocation: string): string;
  readonly fail: string;
  className(contract: Contract): string;
  declareEntry(name: string, parameters: Parameters): StatementStructures[];
}

const LOAD = '() => loadPlain(source, imports, options)';
const ENTRY_DOC = 'Starts a plug-in from bytes, a path, a module or what `compile` gave.';
const BASE_CLASS = 'abi.StyledInstance<Exports, plain.Exports>';

const snakeKey = (named: Named): string => snakeCase(named.name);
const startWith = (translate: string): string => `${call('super', [LOAD, 'wrapExports', translate])};`;

const IDIOMS: Record<Style, Idiom> = {
  go: {
    key: (named) => pascalCase(named.name),
    moduleKey: keyOf,
    returns: (type) => `abi.GoResult<${type}>`,
    succeed: (invocation) => `return [${invocation}, null];`,
    fail: 'return abi.goFailure(error);',
    className: () => 'Instance',
    declareEntry: (name, parameters) => [
      declareAlias(name, 'abi.GoInstance<Exports>', 'A running guest.'),
      {
        kind: StructureKind.Function,
        isExported: true,
        docs: [ENTRY_DOC],
        name: 'NewInstance',
        parameters,
        returnType: `abi.GoResult<${name}>`,
        statements: `return ${call('abi.GoInstance.start', [LOAD, 'wrapExports'])};`,
      },
    ],
  },
  java: {
    ...PLAIN,
    succeed: (invocation) => `return ${invocation};`,
    fail: 'throw abi.toJavaError(error);',
    className: typeName,
    declareEntry: (name, parameters) => [
      {
        kind: StructureKind.Class,
        isExported: true,
        docs: ['A running guest.'],
        name,
        extends: BASE_CLASS,
        ctors: [{ docs: [ENTRY_DOC], parameters, statements: startWith('abi.toJavaError') }],
      },
    ],
  },
  ruby: {
    ...PLAIN,
    key: snakeKey,
    moduleKey: snakeKey,
    succeed: (invocation) => `return ${invocation};`,
    fail: 'throw abi.toRubyError(error);',
    className: () => 'Instance',
    declareEntry: (name, parameters) => [
      {
        kind: StructureKind.Class,
        isExported: true,
        docs: ['A running guest.'],
        name,
        extends: BASE_CLASS,
        ctors: [{ scope: Visibility.Private, parameters, statements: startWith('abi.toRubyError') }],
        methods: [
          {
            isStatic: true,
            docs: [ENTRY_DOC],
            name: 'new',
            parameters,
            returnType: name,
            statements: `return new ${name}(source, imports, options);`,
          },
        ],
      },
    ],
  },
};

export function declareStyle(contract: Contract, style: Style): StatementStructures[] {
  const idiom = IDIOMS[style];
  const className = idiom.className(contract);
  const parameters = [
    { name: 'source', type: 'abi.SyncSource' },
    importParameter(contract),
    OPTIONS_PARAMETER,
  ];
  return [
    { kind: StructureKind.ImportDeclaration, namespaceImport: 'plain', moduleSpecifier: './index.js' },
    { kind: StructureKind.ExportDeclaration, moduleSpecifier: './index.js' },
    ...declareInterfaces(new TypeSpeller([className], 'plain.'), contract, idiom),
    ...idiom.declareEntry(className, parameters),
    declareLoadPlain(contract, idiom),
    declareWrapExports(contract, idiom),
  ];
}

function declareLoadPlain(contract: Contract, idiom: Idiom): StatementStructures {
  const spellings = contract.imports.map((module) => {
    const members = importSlots(contract, module).map((slot) =>
      array(
        ('entry' in slot ? [keyOf(slot.entry), idiom.key(slot.entry)] : [classKey(slot.resource)]).map(quote),
      ),
    );
    return array([quote(keyOf(module)), quote(idiom.moduleKey(module)), array(members)]);
  });
  const parameters = [
    ['source', 'abi.SyncSource'],
    ['imports', 'Imports'],
    ['options', 'abi.Options | undefined'],
  ] as const;
  const load = '(renamed: plain.Imports) => plain.loadSync(source, renamed, options)';
  return declareFunction('loadPlain', parameters, 'plain.Plugin', [
    `return ${call('abi.loadRenamed', ['imports', array(spellings), load])};`,
  ]);
}

function declareWrapExports(contract: Contract, idiom: Idiom): StatementStructures {
  const member = (slot: Slot<Export>, owner = 'exports'): string => {
    if ('resource' in slot) return `${classKey(slot.resource)}: ${owner}.${classKey(slot.resource)}`;
    const { entry } = slot;
    const key = idiom.key(entry);
    const plain = `${owner}.${keyOf(entry)}`;
    if (entry.kind !== 'function') return block(`get ${key}()`, [`return ${plain};`]);
    const scope = new Scope();
    scope.claim('exports');
    const args = entry.params.map((param) => scope.declare(keyOf(param)));
    const attempt = block('try', [idiom.succeed(call(plain + (entry.optional ? '!' : ''), args))]);
    return block(call(entry.optional ? `${key}: ${plain} && function ` : key, args), [
      `${attempt} ${block('catch (error)', [idiom.fail])}`,
    ]);
  };
  const members = exportSlots(contract).map((slot) => {
    if (!('group' in slot)) return member(slot);
    const inGroup = slot.slots.map((each) => member(each, `exports.${keyOf(slot.group)}`));
    return `${idiom.key(slot.group)}: ${object(inGroup)}`;
  });
  return declareFunction(
    'wrapExports',
    members.length === 0 ? [] : [['exports', 'plain.Exports']],
    'Exports',
    [`return ${object(members)};`],
  );
}
