// Turns the plan of a call into a function's body.
import type { Resource } from '../../../spec/model.js';
import type { Converters } from './converters.js';
import type { Area, Expression, Moment, Plan, Step, Variable } from './plan.js';

/** How a language spells the steps of one call. */
export interface CallSyntax {
  /** The ownership policy: the statements for each moment that needs any. */
  readonly moments: Partial<Record<Moment, readonly string[]>>;

  // Expressions.
  /** Give this only if a variable is not spelled as its name. */
  variable?(name: string): string;
  /** Give this only if a method's `self` is not lifted like any other borrow. */
  receiver?(representation: string, resource: Resource): string;
  addressOf(area: Area): string;
  call(args: readonly string[]): string;

  // Statements.
  slots(count: number, mustBeZero: boolean): string[];
  reserve(area: Area): string[];
  receive(area: Area): string[];
  let(variable: Variable, value: string): string;
  dropLoan(variable: Variable, resource: Resource): string[];
  dropNotedLoans(): string[];
  /** Give this only if the language has another way than `return`. */
  return?(value: string): string;
}

export function bodyOf({ steps, direction }: Plan, converters: Converters, syntax: CallSyntax): string[] {
  const { end } = converters.syntax;
  const returning = (value: string): string => syntax.return?.(value) ?? `return ${value}${end}`;

  const spell = (expression: Expression): string => {
    switch (expression.kind) {
      case 'variable':
        return syntax.variable?.(expression.name) ?? expression.name;
      case 'convert':
        return converters.convert(spell(expression.value), expression.from, expression.to);
      case 'read':
        return converters.read(expression.value);
      case 'receiver':
        return (
          syntax.receiver?.(spell(expression.representation), expression.resource) ?? spell(expression.object)
        );
      case 'address':
        return syntax.addressOf(expression.area);
      case 'call':
        return syntax.call(expression.args.map(spell));
    }
  };

  const statements = (step: Step): readonly string[] => {
    switch (step.kind) {
      case 'moment':
        return syntax.moments[step.moment] ?? [];
      case 'slots':
        return syntax.slots(step.count, step.mustBeZero);
      case 'reserve':
        return syntax.reserve(step.area);
      case 'receive':
        return syntax.receive(step.area);
      case 'let':
        return [syntax.let(step.variable, spell(step.value))];
      case 'write':
        return [converters.write(step.target, spell(step.value), direction === 'import')];
      case 'run':
        return [spell(step.value) + end];
      case 'dropLoan':
        return syntax.dropLoan(step.variable, step.resource);
      case 'dropNotedLoans':
        return syntax.dropNotedLoans();
      case 'return':
        return [returning(spell(step.value))];
      case 'returnAfter': {
        const [value, cleanUp] = [spell(step.value), step.steps.flatMap(statements)];
        if (cleanUp.length === 0) return [returning(value)];
        return [syntax.let(step.variable, value), ...cleanUp, returning(step.variable.name)];
      }
    }
  };

  return steps.flatMap(statements);
}

/** `statements` if `condition` holds, for writing a policy. */
export const when = (condition: unknown, ...statements: string[]): string[] => (condition ? statements : []);
