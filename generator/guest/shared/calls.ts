// Turns the plan of a call into a function's body.
import type { Converters } from './converters.js';
import type { Area, Expression, Moment, Plan, Step, Variable } from './plan.js';

/** How a language spells the steps of one call. */
export interface CallSyntax {
  readonly converters: Converters;
  /** The ownership policy: the statements that each moment needs, if any. */
  readonly moments: Record<Moment, readonly string[]>;

  // Expressions.
  /** Give this only if a variable is not spelled as its name. */
  variable?(name: string): string;
  addressOf(area: Area): string;
  call(args: readonly string[]): string;

  // Statements.
  slots(count: number, mustBeZero: boolean): string[];
  reserve(area: Area): string[];
  receive(area: Area, address: string): string[];
  let(variable: Variable, value: string): string;
  run(value: string): string;
  return(value: string): string;
}

export function bodyOf({ steps, direction }: Plan, syntax: CallSyntax): string[] {
  const { converters, moments } = syntax;

  const spell = (expression: Expression): string => {
    switch (expression.kind) {
      case 'variable':
        return syntax.variable?.(expression.name) ?? expression.name;
      case 'convert':
        return converters.convert(spell(expression.value), expression.from, expression.to);
      case 'read':
        return converters.read(expression.value);
      case 'address':
        return syntax.addressOf(expression.area);
      case 'call':
        return syntax.call(expression.args.map(spell));
    }
  };

  const statements = (step: Step): readonly string[] => {
    switch (step.kind) {
      case 'moment':
        return moments[step.moment];
      case 'slots':
        return syntax.slots(step.count, step.mustBeZero);
      case 'reserve':
        return syntax.reserve(step.area);
      case 'receive':
        return syntax.receive(step.area, step.address);
      case 'let':
        return [syntax.let(step.variable, spell(step.value))];
      case 'write':
        return [converters.write(step.target, spell(step.value), direction === 'import')];
      case 'run':
        return [syntax.run(spell(step.value))];
      case 'return':
        return [syntax.return(spell(step.value))];
      case 'returnAfter': {
        const [value, cleanUp] = [spell(step.value), moments[step.moment]];
        if (cleanUp.length === 0) return [syntax.return(value)];
        return [syntax.let(step.variable, value), ...cleanUp, syntax.return(step.variable.name)];
      }
    }
  };

  return steps.flatMap(statements);
}

/** `statements` if `condition` holds, for writing a policy. */
export const when = (condition: unknown, ...statements: string[]): string[] => (condition ? statements : []);
