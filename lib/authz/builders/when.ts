import type { Hours, Weekdays } from '../conditions/clock';
import { asText } from '../conditions/operands';
import type { Catalog, Condition, Operator } from '../types';
import type { BinaryOperator, FieldsOf, NamesFor, Operand, PathsOn } from './fields';
import type { EnvironmentTypes, SubjectTypes, TypeIn } from './names';

/** Writes the conditions of a rule or permission about records of `Type`. */
export type Conditions<C extends Catalog, Type> = (when: When<C, Type>) => When<C, Type>;

type At<Types, Name> = Name extends keyof Types ? Types[Name] : never;

/** `name`, `operator`, `value`, where `name` is one of `Types`. */
type Compare<C extends Catalog, Type, Types> = {
  (name: keyof Types & string, operator: 'exists' | 'not_exists'): When<C, Type>;
  <Name extends NamesFor<Types, Op>, Op extends BinaryOperator, const Given>(
    name: Name,
    operator: Op,
    value: Operand<FieldsOf<C, Type>, Op, At<Types, Name>, Given>,
  ): When<C, Type>;
};

type Shorthand<C extends Catalog, Type, Op extends BinaryOperator> = <
  Field extends NamesFor<FieldsOf<C, Type>, Op>,
  const Given,
>(
  field: Field,
  value: Operand<FieldsOf<C, Type>, Op, At<FieldsOf<C, Type>, Field>, Given>,
) => When<C, Type>;

type OwnerField<C, Type> = NamesFor<FieldsOf<C, Type>, 'starts_with'> & `resource.${string}`;

/** A list of conditions. Each call gives a new, longer list, so one can be shared and extended. */
export class When<C extends Catalog = Catalog, Type = TypeIn<C>> {
  constructor(private readonly parts: readonly Condition[] = []) {}

  /** A callback that dropped its result would leave a rule with no condition at all. */
  static of<C extends Catalog, Type>(write: Conditions<C, Type>): When<C, Type> {
    const written = write(new When());
    if (written?.parts.length) return written;
    throw new TypeError('The callback gave no condition. Return the result of its last call.');
  }

  readonly check: Compare<C, Type, FieldsOf<C, Type>> = this.#under('');
  readonly attr: Compare<C, Type, SubjectTypes<C>> = this.#under('subject.attributes.');
  readonly resourceAttr: Compare<C, Type, PathsOn<C, Type>> = this.#under('resource.attributes.');
  readonly env: Compare<C, Type, EnvironmentTypes<C>> = this.#under('environment.');

  readonly eq: Shorthand<C, Type, 'eq'> = this.#with('eq');
  readonly neq: Shorthand<C, Type, 'neq'> = this.#with('neq');
  readonly gt: Shorthand<C, Type, 'gt'> = this.#with('gt');
  readonly gte: Shorthand<C, Type, 'gte'> = this.#with('gte');
  readonly lt: Shorthand<C, Type, 'lt'> = this.#with('lt');
  readonly lte: Shorthand<C, Type, 'lte'> = this.#with('lte');
  readonly in: Shorthand<C, Type, 'in'> = this.#with('in');
  readonly contains: Shorthand<C, Type, 'contains'> = this.#with('contains');
  readonly matches: Shorthand<C, Type, 'matches'> = this.#with('matches');

  exists(field: keyof FieldsOf<C, Type> & string): When<C, Type> {
    return this.#compare(field, 'exists');
  }

  /** The field, `resource.attributes.ownerId` unless given, is the subject's id. */
  isOwner(
    ...[field]: 'resource.attributes.ownerId' extends OwnerField<C, Type>
      ? [field?: OwnerField<C, Type>]
      : [field: OwnerField<C, Type>]
  ): When<C, Type> {
    return this.#compare(field ?? 'resource.attributes.ownerId', 'eq', '$subject.id');
  }

  role(id: string): When<C, Type> {
    return this.#compare('subject.roles', 'contains', asText(id));
  }

  roles(...ids: string[]): When<C, Type> {
    return this.#compare('subject.roles', 'in', ids);
  }

  scope(id: string): When<C, Type> {
    return this.#compare('scope', 'eq', asText(id));
  }

  scopes(...ids: string[]): When<C, Type> {
    return this.#compare('scope', 'in', ids);
  }

  resourceType(...types: TypeIn<C>[]): When<C, Type> {
    return this.#compare('resource.type', 'in', types);
  }

  /** The request comes from one of the networks, such as `192.0.2.0/24`. */
  fromNetwork(...networks: string[]): When<C, Type> {
    return this.#compare('environment.ip', 'in_cidr', networks);
  }

  duringHours(hours: Hours): When<C, Type> {
    return this.#compare('environment.timestamp', 'in_hours', hours);
  }

  onWeekdays(weekdays: Weekdays): When<C, Type> {
    return this.#compare('environment.timestamp', 'on_weekdays', weekdays);
  }

  custom(evaluator: string): When<C, Type> {
    return this.add({ custom: evaluator });
  }

  and(group: Conditions<C, Type>): When<C, Type> {
    return this.add(When.of(group).buildAll());
  }

  or(group: Conditions<C, Type>): When<C, Type> {
    return this.add(When.of(group).buildAny());
  }

  /** None of the group is true. */
  not(group: Conditions<C, Type>): When<C, Type> {
    return this.add(When.of(group).buildNone());
  }

  /** Adds a condition built earlier. Validation checks it, and the compiler does not. */
  add(condition: Condition): When<C, Type> {
    return new When([...this.parts, condition]);
  }

  buildAll(): Condition {
    return { all: this.parts };
  }

  buildAny(): Condition {
    return { any: this.parts };
  }

  buildNone(): Condition {
    return { none: this.parts };
  }

  #under(prefix: string): (name: string, operator: Operator, value?: unknown) => When<C, Type> {
    return (name, operator, value) => this.#compare(prefix + name, operator, value);
  }

  #with(operator: Operator): (field: string, value: unknown) => When<C, Type> {
    return (field, value) => this.#compare(field, operator, value);
  }

  #compare(field: string, operator: Operator, value?: unknown): When<C, Type> {
    return this.add({ field, operator, ...(value !== undefined && { value: toJson(value) }) });
  }
}

function toJson(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(toJson);
  return value instanceof Date ? { date: value.toISOString() } : value;
}
