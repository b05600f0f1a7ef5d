// The handles inside arguments that last for one call. Values cross where they lie, so a walk of its own finds them.
import type { Direction, HandleType, Type } from '../../../spec/model.js';
import { isHandle, resolve } from '../../../spec/types.js';
import type { Converters } from '../shared/converters.js';
import type { Plan } from '../shared/plan.js';
import { holdsLoans } from '../shared/resources.js';
import { shapeOf } from '../shared/shapes.js';
import { stemOf } from '../shared/type-names.js';
import { prototype } from './format.js';
import type { Names } from './names.js';
import { onParts } from './structs.js';

/** The names in loans.c.hbs. */
const HELPERS = ['loan_t', 'loans_t', 'note_loan', 'end_loans', 'free_copy', 'copy_for_loan'] as const;

const VERBS = { export: 'note', import: 'lend' };

/** Writes the statements that note a call's loans, and the functions that those call. */
export class Loans {
  readonly #names: Names;
  readonly #walk: Converters;
  readonly #defined = new Set<string>();

  constructor(names: Names, walk: Converters) {
    this.#names = names;
    this.#walk = walk;
  }

  /** An export notes its loans before the author can free or change what holds them. */
  note({ params, direction, paramArea }: Plan): string[] {
    const whole = direction === 'export' && paramArea ? `${paramArea.name}->` : '';
    const noted = params
      .filter(({ loans }) => loans === 'noted')
      .flatMap(({ name, type }) => this.#visit(type, whole + name, direction));
    return noted.length > 0 ? [`${this.#helper('loans_t')} loans[1] = {0};`, ...noted] : [];
  }

  end(): string[] {
    return [`${this.#helper('end_loans')}(loans);`];
  }

  /** What loans.c.hbs needs, if any call has noted a loan. */
  view(): object | undefined {
    return (
      this.#walk.uses.loans_t && Object.fromEntries(HELPERS.map((name) => [name, this.#names.internal(name)]))
    );
  }

  #helper(name: (typeof HELPERS)[number]): string {
    return this.#names.internal(this.#walk.use(name));
  }

  #visit(written: Type, path: string, direction: Direction): string[] {
    const type = resolve(written);
    if (!holdsLoans(type, direction)) return [];
    if (isHandle(type)) return this.#handle(type, path, direction);
    const spelled = this.#names.type(type);
    const name = this.#names.internal(`${VERBS[direction]}_${stemOf(type)}`, `${direction} ${spelled}`);
    if (!this.#defined.has(name)) {
      this.#defined.add(name);
      const body = onParts(type, this.#names, (part, place) => this.#visit(part, place, direction));
      // An import's lists are the author's, so its handles go into a copy.
      if (direction === 'import' && shapeOf(type).form === 'sequence')
        body.unshift(
          `value->ptr = ${this.#helper('copy_for_loan')}(loans, value->ptr, value->len * sizeof *value->ptr);`,
        );
      const head = prototype('static void', name, [`${this.#helper('loans_t')} *loans`, `${spelled} *value`]);
      this.#walk.definitions.push({ head, body });
    }
    return [`${name}(loans, &${path});`];
  }

  #handle(type: HandleType, path: string, direction: Direction): string[] {
    const intrinsic = (role: 'new' | 'drop'): string => this.#names.intrinsic(role, type.resource);
    const note = (handle: string): string =>
      `${this.#helper('note_loan')}(loans, ${handle}, ${intrinsic('drop')});`;
    if (direction === 'export') return [note(`${path}.handle`)];
    // An import cannot call back, so a handle for no object will do, and dropping that destroys nothing.
    return [`${path} = (${this.#names.type(type)})${intrinsic('new')}(0);`, note(`(uintptr_t)${path}`)];
  }
}
