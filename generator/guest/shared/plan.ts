// The steps of a call across the boundary, as data. They are the same in every language; calls.ts spells them.
import { layoutOf } from '../../../spec/layout.js';
import type { Direction, FunctionEntry, Type } from '../../../spec/model.js';
import { signatureOf, type Signature } from '../../../spec/signature.js';
import { carrierOf, carrierOfScalar, carriersOf, startOf, within } from './locations.js';
import type { Located, Location } from './locations.js';
import { flatNames, isScalarForm } from './shapes.js';

export interface Variable {
  readonly name: string;
  readonly type: Type;
}

/** Memory for what does not fit in flat values. */
export interface Area {
  readonly name: string;
  readonly holds: 'params' | 'result';
  readonly size: number;
  readonly align: number;
}

export type Expression =
  | { readonly kind: 'variable'; readonly name: string }
  /** A scalar as a core value, or the reverse. */
  | { readonly kind: 'convert'; readonly value: Expression; readonly from: Type; readonly to: Type }
  | { readonly kind: 'read'; readonly value: Located }
  | { readonly kind: 'address'; readonly area: Area }
  /** Of the author's function in an export, and of the host's in an import. */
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
  /** Names the area that the host has allocated, at the core value `address`. */
  | { readonly kind: 'receive'; readonly area: Area; readonly address: string }
  | { readonly kind: 'let'; readonly variable: Variable; readonly value: Expression }
  | { readonly kind: 'write'; readonly target: Located; readonly value: Expression }
  | { readonly kind: 'run'; readonly value: Expression }
  | { readonly kind: 'return'; readonly value: Expression }
  /** Works out `value`, and returns it once `moment` has passed. If need be, it waits in `variable`. */
  | {
      readonly kind: 'returnAfter';
      readonly moment: Moment;
      readonly variable: Variable;
      readonly value: Expression;
    };

export interface Plan {
  readonly entry: FunctionEntry;
  readonly direction: Direction;
  readonly signature: Signature;
  /** The contract's parameters, under names that hide nothing of the glue's. */
  readonly params: readonly Variable[];
  /** Where they lie, if they are too many to be flat. */
  readonly paramArea: Area | undefined;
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

/** A parameter, with where it lies and the core parameters that carry it, if it is flat. */
interface Param extends Variable, Located {
  readonly cores: readonly Variable[];
}

const variable = ({ name }: { name: string }): Expression => ({ kind: 'variable', name });
const read = (value: Located): Expression => ({ kind: 'read', value });
const moment = (name: Moment): Step => ({ kind: 'moment', moment: name });

const SLOTS = startOf('slots', 'slots');

const slotsOf = (type: Type, first: Location): Located[] =>
  carriersOf(type).map((carrier, slot) => ({ type: carrier, at: within(first, { offset: 0, slot }) }));

export function planCall(entry: FunctionEntry, direction: Direction, options: PlanOptions): Plan {
  return new Planner(entry, direction, options).plan();
}

class Planner {
  readonly #entry: FunctionEntry;
  readonly #direction: Direction;
  readonly #options: PlanOptions;
  readonly #signature: Signature;
  readonly #steps: Step[] = [];
  readonly #coreParams: Variable[] = [];

  constructor(entry: FunctionEntry, direction: Direction, options: PlanOptions) {
    this.#entry = entry;
    this.#direction = direction;
    this.#options = options;
    this.#signature = signatureOf(entry, direction);
  }

  plan(): Plan {
    const [entry, direction, signature] = [this.#entry, this.#direction, this.#signature];
    const names = entry.params.map(({ name }) => this.#options.newLocal(name));
    const area = signature.paramsInMemory ? this.#area('params', signature.paramLayout) : undefined;
    const params = signature.paramLayout.members.map((member, index): Param => {
      const [name, type] = [names[index] ?? '', member.type];
      if (area) return { name, type, at: { ...within(startOf(area.name), member), param: name }, cores: [] };
      return { name, type, at: within(SLOTS, member), cores: this.#coresOf({ name, type }) };
    });
    this.#coreParams.push(...params.flatMap(({ cores }) => cores));

    if (direction === 'export') this.#export(params, area);
    else this.#import(params, area);

    const holdsResult = direction === 'export' && entry.result && layoutOf(entry.result).hasPointers;
    return {
      entry,
      direction,
      signature,
      params,
      paramArea: area,
      coreParams: this.#coreParams,
      coreResult: signature.results.map(carrierOf)[0],
      postReturn: holdsResult ? `cabi_post_${entry.link}` : undefined,
      steps: this.#steps,
    };
  }

  #export(params: readonly Param[], area: Area | undefined): void {
    this.#add(moment('exportEntered'), ...this.#openSlots(params));
    if (area) this.#add({ kind: 'receive', area, address: this.#addressParam(area) });
    const args = params.map((param) => {
      if (area && this.#options.hasWireLayout) return read(param);
      const value = area ? read(param) : this.#lift(param, param.cores.map(variable));
      if (!area && isScalarForm(param.type)) return value;
      this.#add({ kind: 'let', variable: param, value });
      return variable(param);
    });
    this.#add(moment('argumentsRead'));

    const call: Expression = { kind: 'call', args };
    const { result: type } = this.#entry;
    if (!type) return this.#add({ kind: 'run', value: call }, moment('exportReturned'));

    const result = { name: 'result', type };
    const out = this.#signature.resultInMemory ? this.#area('result', layoutOf(type)) : undefined;
    let returned: readonly Expression[];
    if (out && this.#options.hasWireLayout) {
      returned = this.#store(out, [{ type, at: startOf(out.name), value: call }]);
      this.#add(moment('exportReturned'));
    } else {
      this.#add({ kind: 'let', variable: result, value: call }, moment('exportReturned'));
      returned = out
        ? this.#store(out, [{ type, at: startOf(out.name), value: variable(result) }])
        : this.#lower({ type, at: SLOTS }, variable(result));
    }
    this.#add(moment('resultWritten'));
    // There is exactly one: a result of more flat values is in memory.
    for (const value of returned) this.#add({ kind: 'return', value });
  }

  #import(params: readonly Param[], area: Area | undefined): void {
    this.#add(moment('importEntered'), ...this.#openSlots(params));
    if (area) this.#addressParam(area);
    const args = area
      ? this.#store(
          area,
          params.map((param) => ({ ...param, value: variable(param) })),
        )
      : params.flatMap((param) => this.#lower(param, variable(param)));

    const { result: type } = this.#entry;
    if (!type) return this.#add({ kind: 'run', value: { kind: 'call', args } }, moment('importFinished'));

    let value: Expression;
    if (this.#signature.resultInMemory) {
      const out = this.#area('result', layoutOf(type));
      this.#addressParam(out);
      this.#add({ kind: 'run', value: { kind: 'call', args: [...args, ...this.#store(out, [])] } });
      value = read({ type, at: startOf(out.name) });
    } else {
      value = this.#lift({ type, at: SLOTS }, [{ kind: 'call', args }]);
    }
    this.#add({ kind: 'returnAfter', moment: 'importFinished', variable: { name: 'result', type }, value });
  }

  /** The value that the core values `cores` carry. Unless it is a scalar, they pass through its slots. */
  #lift({ type, at }: Located, cores: readonly Expression[]): Expression {
    const [first] = cores;
    if (first && isScalarForm(type))
      return { kind: 'convert', value: first, from: carrierOfScalar(type), to: type };
    slotsOf(type, at).forEach((target, index) => {
      const value = cores[index];
      if (value) this.#add({ kind: 'write', target, value });
    });
    return read({ type, at });
  }

  /** The core values that carry `value`. Unless it is a scalar, they pass through its slots. */
  #lower({ type, at }: Located, value: Expression): Expression[] {
    if (isScalarForm(type)) return [{ kind: 'convert', value, from: type, to: carrierOfScalar(type) }];
    this.#add({ kind: 'write', target: { type, at }, value });
    return slotsOf(type, at).map(read);
  }

  /** Reserves `area` and writes `contents` there. The one core value that carries them is its address. */
  #store(area: Area, contents: readonly (Located & { value: Expression })[]): Expression[] {
    this.#add({ kind: 'reserve', area });
    for (const { value, ...target } of contents) this.#add({ kind: 'write', target, value });
    return [{ kind: 'address', area }];
  }

  #openSlots(params: readonly Param[]): Step[] {
    const { paramLayout, resultInMemory } = this.#signature;
    const { result } = this.#entry;
    const forParams = params.some(({ type }) => !isScalarForm(type)) ? (paramLayout.flat?.length ?? 0) : 0;
    const forResult = result && !resultInMemory && !isScalarForm(result) ? 1 : 0;
    const count = Math.max(forParams, forResult);
    return count > 0 ? [{ kind: 'slots', count, mustBeZero: this.#direction === 'import' }] : [];
  }

  /** A scalar's core parameter has its name. Those of any other value are named for its parts. */
  #coresOf({ name, type }: Variable): Variable[] {
    if (isScalarForm(type)) return [{ name, type: carrierOfScalar(type) }];
    const paths = flatNames(name, type).map((path) => (path === name ? `${name}.address` : path));
    return carriersOf(type).map((carrier, index) => ({
      name: this.#options.newLocal((paths[index] ?? name).replaceAll('.', '_')),
      type: carrier,
    }));
  }

  #area(holds: Area['holds'], { size, align }: { size: number; align: number }): Area {
    return {
      name: this.#options.newLocal(holds === 'params' ? 'params' : 'result_area'),
      holds,
      size,
      align,
    };
  }

  /** Adds the core parameter that holds an area's address, and returns its name. */
  #addressParam({ holds }: Area): string {
    const name = this.#options.newLocal(`${holds}_address`);
    this.#coreParams.push({ name, type: carrierOf('i32') });
    return name;
  }

  #add(...steps: Step[]): void {
    this.#steps.push(...steps);
  }
}
