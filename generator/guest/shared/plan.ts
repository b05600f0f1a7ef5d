// The steps of a call across the boundary, as data. They are the same in every language; calls.ts spells them.
import { layoutOf, type Layout } from '../../../spec/layout.js';
import type { Direction, FunctionEntry, Resource, Type } from '../../../spec/model.js';
import { signatureOf, type Signature } from '../../../spec/signature.js';
import { isHandle, resolve } from '../../../spec/types.js';
import { carrierOf, carrierOfScalar, carriersOf, startOf, within } from './locations.js';
import type { Located, Location } from './locations.js';
import { holdsLoans } from './resources.js';
import { flatNames, isConvertible, isScalarForm } from './shapes.js';

export interface Variable {
  readonly name: string;
  readonly type: Type;
}

/** Memory for what does not fit in flat values. */
export interface Area {
  readonly name: string;
  readonly holds: 'params' | 'result';
  /** The core parameter that holds its address, where there is one. */
  readonly address: string;
  readonly size: number;
  readonly align: number;
}

export type Expression =
  | { readonly kind: 'variable'; readonly name: string }
  /** A scalar or a handle as a core value, or the reverse. */
  | { readonly kind: 'convert'; readonly value: Expression; readonly from: Type; readonly to: Type }
  | { readonly kind: 'read'; readonly value: Located }
  /** The guest's object whose method is called. */
  | {
      readonly kind: 'receiver';
      readonly resource: Resource;
      readonly representation: Expression;
      readonly object: Expression;
    }
  | { readonly kind: 'address'; readonly area: Area }
  /** Of the author's function in an export, and of the host's in an import. A method's `self` comes first. */
  | { readonly kind: 'call'; readonly args: readonly Expression[] };

/** The points in a call at which a language's ownership policy may hold, keep or free something. */
export type Moment =
  | 'exportEntered'
  /** Nothing more is read from what the host passed. */
  | 'argumentsRead'
  /** The author's function is back, and its result is in `result` unless that went straight to its area. */
  | 'exportReturned'
  /** The host has yet to read it. */
  | 'resultWritten'
  | 'importEntered'
  /** The host is done with the arguments, and the result has been read. */
  | 'importFinished';

export type Step =
  | { readonly kind: 'moment'; readonly moment: Moment }
  /** Makes `slots` the address of `count` slots. Those that the host will read must be zero. */
  | { readonly kind: 'slots'; readonly count: number; readonly mustBeZero: boolean }
  | { readonly kind: 'reserve'; readonly area: Area }
  /** Names the area that the host has allocated. */
  | { readonly kind: 'receive'; readonly area: Area }
  | { readonly kind: 'let'; readonly variable: Variable; readonly value: Expression }
  | { readonly kind: 'write'; readonly target: Located; readonly value: Expression }
  | { readonly kind: 'run'; readonly value: Expression }
  /** An export's flat parameter that is itself a loan. */
  | { readonly kind: 'dropLoan'; readonly variable: Variable; readonly resource: Resource }
  /** The call's other loans, which were noted as they crossed. An export's outlast those of the imports that it calls. */
  | { readonly kind: 'dropNotedLoans' }
  | { readonly kind: 'return'; readonly value: Expression }
  /** Works out `value`, and returns it once `steps` have run. If need be, it waits in `variable`. */
  | {
      readonly kind: 'returnAfter';
      readonly steps: readonly Step[];
      readonly variable: Variable;
      readonly value: Expression;
    };

/** A parameter, with where it lies and the core parameters that carry it, if it is flat. */
interface Param extends Variable, Located {
  readonly cores: readonly Variable[];
  /** How the glue drops the loans in it, if it may hold any. */
  readonly loans: 'direct' | 'noted' | undefined;
}

interface Call {
  readonly entry: FunctionEntry;
  readonly direction: Direction;
  readonly signature: Signature;
  /** The contract's parameters, under names that hide nothing of the glue's. */
  readonly params: readonly Param[];
  readonly paramArea: Area | undefined;
  readonly resultArea: Area | undefined;
}

export interface Plan extends Call {
  readonly coreParams: readonly Variable[];
  readonly coreResult: Type | undefined;
  /** The export through which the host says that it has read a result that points at further memory. */
  readonly postReturn: string | undefined;
  readonly steps: readonly Step[];
}

export interface PlanOptions {
  /** A new identifier in the language's case, for words in any case. The steps also use `slots` and `result`. */
  readonly newLocal: (wanted: string) => string;
  /** Whether every value has the wire's layout, so that one in memory is used where it lies. */
  readonly hasWireLayout?: boolean;
}

const variable = ({ name }: { name: string }): Expression => ({ kind: 'variable', name });
const read = (value: Located): Expression => ({ kind: 'read', value });
const addressOf = (area: Area): Expression => ({ kind: 'address', area });
const moment = (name: Moment): Step => ({ kind: 'moment', moment: name });

const SLOTS = startOf('slots', 'slots');

const slotsOf = (type: Type, first: Location): Located[] =>
  carriersOf(type).map((carrier, slot) => ({ type: carrier, at: within(first, { offset: 0, slot }) }));

/** The value that the core values `cores` carry. Unless it is a scalar or a handle, steps pass them through its slots. */
function lift(steps: Step[], { type, at }: Located, cores: readonly Expression[]): Expression {
  const [first] = cores;
  if (first && isConvertible(type))
    return { kind: 'convert', value: first, from: carrierOfScalar(type), to: type };
  slotsOf(type, at).forEach((target, index) => {
    const value = cores[index];
    if (value) steps.push({ kind: 'write', target, value });
  });
  return read({ type, at });
}

/** The core values that carry `value`. Unless it is a scalar or a handle, a step passes it through its slots. */
function lower(steps: Step[], { type, at }: Located, value: Expression): Expression[] {
  if (isConvertible(type)) return [{ kind: 'convert', value, from: type, to: carrierOfScalar(type) }];
  steps.push({ kind: 'write', target: { type, at }, value });
  return slotsOf(type, at).map(read);
}

function openSlots({ entry: { result }, direction, signature, params }: Call): Step[] {
  const forParams = params.some(({ type }) => !isConvertible(type)) ? signature.paramLayout.flat?.length : 0;
  const forResult = result && !signature.resultInMemory && !isConvertible(result) ? 1 : 0;
  const count = Math.max(forParams ?? 0, forResult);
  return count > 0 ? [{ kind: 'slots', count, mustBeZero: direction === 'import' }] : [];
}

function dropLoans({ params }: Call): Step[] {
  const direct = params.flatMap((param): Step[] => {
    const type = resolve(param.type);
    const isDirect = param.loans === 'direct' && isHandle(type);
    return isDirect ? [{ kind: 'dropLoan', variable: param, resource: type.resource }] : [];
  });
  return params.some(({ loans }) => loans === 'noted') ? [...direct, { kind: 'dropNotedLoans' }] : direct;
}

/** The number that a method of the guest's gets as `self`. */
const representationOf = ({ at, cores: [core] }: Param): Expression =>
  core ? variable(core) : read({ type: carrierOf('i32'), at });

function exportSteps(call: Call, hasWireLayout: boolean): Step[] {
  const { params, paramArea, resultArea } = call;
  const { member, result: type } = call.entry;
  const steps = [moment('exportEntered'), ...openSlots(call)];
  if (paramArea) steps.push({ kind: 'receive', area: paramArea });
  const args = params.map((param, index) => {
    let value = paramArea ? read(param) : lift(steps, param, param.cores.map(variable));
    if (index === 0 && member?.role === 'method')
      value = {
        kind: 'receiver',
        resource: member.resource,
        representation: representationOf(param),
        object: value,
      };
    if (paramArea ? hasWireLayout : isScalarForm(param.type)) return value;
    steps.push({ kind: 'let', variable: param, value });
    return variable(param);
  });
  steps.push(moment('argumentsRead'));

  const value: Expression = { kind: 'call', args };
  const afterCall = [...dropLoans(call), moment('exportReturned')];
  if (!type) return [...steps, { kind: 'run', value }, ...afterCall];

  const result = { name: 'result', type };
  const store = (area: Area, stored: Expression): Step[] => [
    { kind: 'reserve', area },
    { kind: 'write', target: { type, at: startOf(area.name) }, value: stored },
  ];
  if (resultArea && hasWireLayout) {
    steps.push(...store(resultArea, value), ...afterCall);
  } else {
    steps.push({ kind: 'let', variable: result, value }, ...afterCall);
    if (resultArea) steps.push(...store(resultArea, variable(result)));
  }
  // There is exactly one: a result of more flat values is in memory.
  const returned = resultArea ? [addressOf(resultArea)] : lower(steps, { type, at: SLOTS }, variable(result));
  return [
    ...steps,
    moment('resultWritten'),
    ...returned.map((core): Step => ({ kind: 'return', value: core })),
  ];
}

function importSteps(call: Call): Step[] {
  const { params, paramArea, resultArea } = call;
  const steps = [moment('importEntered'), ...openSlots(call)];
  if (paramArea) {
    steps.push({ kind: 'reserve', area: paramArea });
    for (const param of params) steps.push({ kind: 'write', target: param, value: variable(param) });
  }
  const args = paramArea
    ? [addressOf(paramArea)]
    : params.flatMap((each) => lower(steps, each, variable(each)));

  const called: Expression = { kind: 'call', args: resultArea ? [...args, addressOf(resultArea)] : args };
  const { result: type } = call.entry;
  const afterCall = [...dropLoans(call), moment('importFinished')];
  if (!type) return [...steps, { kind: 'run', value: called }, ...afterCall];

  if (resultArea) steps.push({ kind: 'reserve', area: resultArea }, { kind: 'run', value: called });
  const value = resultArea
    ? read({ type, at: startOf(resultArea.name) })
    : lift(steps, { type, at: SLOTS }, [called]);
  return [...steps, { kind: 'returnAfter', steps: afterCall, variable: { name: 'result', type }, value }];
}

/** A scalar's core parameter has its name. Those of any other value are named for its parts. */
function coresOf({ name, type }: Variable, newLocal: PlanOptions['newLocal']): Variable[] {
  if (isScalarForm(type)) return [{ name, type: carrierOfScalar(type) }];
  const lonePart = isHandle(resolve(type)) ? 'handle' : 'address';
  const paths = flatNames(name, type).map((path) => (path === name ? `${name}.${lonePart}` : path));
  return carriersOf(type).map((carrier, index) => ({
    name: newLocal((paths[index] ?? name).replaceAll('.', '_')),
    type: carrier,
  }));
}

export function planCall(entry: FunctionEntry, direction: Direction, options: PlanOptions): Plan {
  const { newLocal, hasWireLayout = false } = options;
  const signature = signatureOf(entry, direction);
  const result = entry.result && layoutOf(entry.result);
  const area = (holds: Area['holds'], name: string, { size, align }: Layout): Area => {
    return { holds, name: newLocal(name), address: newLocal(`${holds}_address`), size, align };
  };

  const names = entry.params.map(({ name }) => newLocal(name));
  const paramArea = signature.paramsInMemory ? area('params', 'params', signature.paramLayout) : undefined;
  const params = signature.paramLayout.members.map((member, index): Param => {
    const { type } = member;
    const isDirect = direction === 'export' && !paramArea && isHandle(resolve(type));
    const loans = holdsLoans(type, direction) ? (isDirect ? 'direct' : 'noted') : undefined;
    const param = { name: names[index] ?? '', type, loans } as const;
    if (!paramArea) return { ...param, at: within(SLOTS, member), cores: coresOf(param, newLocal) };
    return { ...param, at: { ...within(startOf(paramArea.name), member), param: param.name }, cores: [] };
  });
  const resultArea = result && signature.resultInMemory ? area('result', 'result_area', result) : undefined;
  const call = { entry, direction, signature, params, paramArea, resultArea };

  const passedAreas = direction === 'import' ? [paramArea, resultArea] : [paramArea];
  const addresses = passedAreas.flatMap((each) =>
    each ? { name: each.address, type: carrierOf('i32') } : [],
  );
  return {
    ...call,
    coreParams: [...params.flatMap(({ cores }) => cores), ...addresses],
    coreResult: signature.results.map(carrierOf)[0],
    postReturn: direction === 'export' && result?.hasPointers ? `cabi_post_${entry.link}` : undefined,
    steps: direction === 'export' ? exportSteps(call, hasWireLayout) : importSteps(call),
  };
}
