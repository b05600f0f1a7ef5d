// Reads functions: those that are entries, and those that belong to a resource.
import { shown, type Diagnostics } from '../diagnostics.js';
import type { FunctionEntry, Linked, MemberRole, Resource } from '../model.js';
import { kebabCase } from '../names.js';
import { asMember, memberLink } from '../resources.js';
import * as shape from '../shape.js';
import { Form, nameOf, pairsOf } from './form.js';
import type { Node, Pair } from './tree.js';
import type { TypeReader } from './types.js';

const MEMBER_NOUNS = { constructor: 'a constructor', method: 'a method', static: 'a static function' };

export function readFunction(
  linked: Linked,
  form: Form<string>,
  typeReader: TypeReader,
  diagnostics: Diagnostics,
): FunctionEntry {
  const params = pairsOf(form.node('params'), '`params`', 'params: { x: f64, y: f64 }', diagnostics).map(
    (pair) => typeReader.field(pair, 'a parameter'),
  );
  const result = form.node('result');
  const unchecked = form.flag('fingerprint') === false && { fingerprint: false };
  return { ...linked, kind: 'function', params, result: result && typeReader.type(result), ...unchecked };
}

/** The constructor, the methods and the static functions that `node` gives `resource`, in that order. */
export function readMembers(
  resource: Resource,
  node: Node,
  typeReader: TypeReader,
  diagnostics: Diagnostics,
): FunctionEntry[] {
  const body = new Form(node, shape.ResourceMembers, 'a resource', diagnostics);
  const read = (role: MemberRole, { key, value }: Pair): FunctionEntry => {
    const named = nameOf(key, diagnostics);
    const form = new Form<string>(value, shape.Member, MEMBER_NOUNS[role], diagnostics);
    const linked = {
      ...named,
      doc: form.text('doc'),
      link: memberLink(resource, role, kebabCase(named.name)),
    };
    return asMember(readFunction(linked, form, typeReader, diagnostics), resource, role);
  };
  const section = (key: 'methods' | 'statics'): Pair[] =>
    pairsOf(body.node(key), shown(key), `${key}: { size: { result: u32 } }`, diagnostics);
  // Left empty, it is a constructor without parameters.
  const constructor = node.kind === 'mapping' ? node.pairs.get('constructor') : undefined;
  return [
    ...(constructor ? [read('constructor', constructor)] : []),
    ...section('methods').map((pair) => read('method', pair)),
    ...section('statics').map((pair) => read('static', pair)),
  ];
}
