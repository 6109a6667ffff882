import type { FIXED_FIELDS } from '../catalog';
import type { Hours, Weekdays } from '../conditions/clock';
import type { VALUE_TYPES } from '../conditions/value-types';
import type { Catalog } from '../types';
import type {
  ActionOn,
  AttributesOf,
  EnvironmentTypes,
  Intersection,
  RelationsOf,
  SubjectTypes,
  TargetOf,
  TypeIn,
  ValueOf,
} from './names';

// The fields that a condition may read, each with the name of its type, and what they compare with.

type Prefixed<Prefix extends string, Types> = {
  [Name in keyof Types & string as `${Prefix}${Name}`]: Types[Name];
};

/** A record's attributes, and those of the records up to three relations away. */
export type PathsOn<C, Type, Hops extends unknown[] = []> = AttributesOf<C, Type> & {
  [Name in keyof RelationsOf<C, Type>]: 'relation';
} & (Hops['length'] extends 3
    ? unknown
    : Intersection<
        {
          [Name in keyof RelationsOf<C, Type> & string]: Prefixed<
            `${Name}.`,
            { id: 'string' } & PathsOn<C, TargetOf<C, Type, Name>, [...Hops, Name]>
          >;
        }[keyof RelationsOf<C, Type> & string]
      >);

export type FieldsOf<C, Type> = typeof FIXED_FIELDS &
  Prefixed<'resource.attributes.', PathsOn<C, Type>> &
  Prefixed<'subject.attributes.', SubjectTypes<C>> &
  Prefixed<'environment.', EnvironmentTypes<C>>;

type ValueTypes = typeof VALUE_TYPES;

export type BinaryOperator = keyof ValueTypes;

/** The names in `Types` that the operator works on. */
export type NamesFor<Types, Op extends BinaryOperator> = keyof {
  [Name in keyof Types & string as [Types[Name] & keyof ValueTypes[Op]] extends [never]
    ? never
    : Name]: true;
} &
  string;

type Wanted<Op extends BinaryOperator, Left> = ValueTypes[Op][Left & keyof ValueTypes[Op]];

type Literal<Name> = Name extends 'hours'
  ? Hours
  : Name extends 'weekdays'
    ? Weekdays
    : ValueOf<Name>;

type ReferenceOf<Fields, Name> = `$${keyof {
  [Field in keyof Fields & string as [Fields[Field] & Name] extends [never] ? never : Field]: true;
} &
  string}`;

type Expected<Fields, Name, Given> = Given extends `$$${string}`
  ? Literal<Name>
  : Given extends `$${string}`
    ? ReferenceOf<Fields, Name>
    : Literal<Name>;

/** `Given`, if it is a literal or a `$` reference of the type that the comparison wants. */
export type Operand<Fields, Op extends BinaryOperator, Left, Given> =
  Given extends Expected<Fields, Wanted<Op, Left>, Given>
    ? Given
    : Expected<Fields, Wanted<Op, Left>, Given>;

type Wildcard = `${string}*${string}`;

type Ancestors<Name> = Name extends `${infer Head}.${infer Rest}`
  ? Head | `${Head}.${Ancestors<Rest>}`
  : never;

export type ResourcePattern<C extends Catalog> = TypeIn<C> | Ancestors<TypeIn<C>> | Wildcard;

/** The types whose attributes a rule about the pattern may read. */
export type Covered<C extends Catalog, Pattern> =
  Pattern extends TypeIn<C>
    ? Pattern
    : Pattern extends `${infer Stem}*${string}`
      ? Extract<TypeIn<C>, `${Stem}${string}`>
      : Extract<TypeIn<C>, `${Pattern & string}.${string}`>;

export type ActionPattern<C extends Catalog, Type> = ActionOn<C, Type> | Wildcard;

/** The patterns under which each of the actions exists. */
export type PatternsWith<C extends Catalog, Action> =
  | {
      [Pattern in ResourcePattern<C>]: [Action] extends [ActionPattern<C, Covered<C, Pattern>>]
        ? Pattern
        : never;
    }[Exclude<ResourcePattern<C>, Wildcard>]
  | Wildcard;
