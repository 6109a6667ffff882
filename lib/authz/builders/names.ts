import type { STANDARD_ENVIRONMENT } from '../catalog';
import type { PermissionCheck } from '../permission-map';
import type { Attributes, AttributeType, Catalog, Context, Resource, Subject } from '../types';

// The names and records that a catalog allows. Whatever it does not declare is left open.

export type ValueOf<Name> = Name extends keyof Values ? Values[Name] : never;

type Values = {
  string: string;
  number: number;
  boolean: boolean;
  date: Date;
  'string[]': readonly string[];
  'number[]': readonly number[];
  'boolean[]': readonly boolean[];
  'date[]': readonly Date[];
};

/** The part under `Key`, or `Otherwise` where it is left out. */
type Part<Holder, Key extends string, Otherwise> = Holder extends {
  readonly [_ in Key]: infer Given;
}
  ? Given
  : Otherwise;

type AnyAttributes = Record<string, AttributeType>;

type ResourcesIn<C> = Part<C, 'resources', Record<string, object>>;

export type TypeIn<C extends Catalog> = keyof ResourcesIn<C> & string;

type DefinitionOf<C, Type> = ResourcesIn<C>[Type & keyof ResourcesIn<C>];

export type AttributesOf<C, Type> = Part<DefinitionOf<C, Type>, 'attributes', AnyAttributes>;

export type RelationsOf<C, Type> = Part<DefinitionOf<C, Type>, 'relations', Record<never, never>>;

export type TargetOf<C, Type, Name> = Part<
  RelationsOf<C, Type>[Name & keyof RelationsOf<C, Type>],
  'resource',
  never
>;

type ItemOf<List> = List extends readonly (infer Item)[] ? Item & string : never;

/** For several types, the actions of any of them. */
export type ActionOn<C extends Catalog, Type> = ItemOf<
  Part<DefinitionOf<C, Type>, 'actions', string[]>
>;

export type FieldsListed<C, Type> = ItemOf<Part<DefinitionOf<C, Type>, 'fields', string[]>>;

export type DerivedRoleOn<C extends Catalog, Type> = ItemOf<
  Part<DefinitionOf<C, Type>, 'roles', []>
>;

export type Intersection<Union> = (Union extends unknown ? (one: Union) => void : never) extends (
  all: infer All,
) => void
  ? All
  : never;

type ValuesOf<Types> = string extends keyof Types
  ? Attributes
  : { readonly [Name in keyof Types]: ValueOf<Types[Name]> | null };

/** A record that says what it is must be of this type, unless `type` is one of its attributes. */
type Tagged<C, Type> = { readonly id?: string } & ('type' extends keyof AttributesOf<C, Type>
  ? unknown
  : { readonly type?: Type });

/** A related record: its id, or as much of it as is at hand. */
type Related<C, Type> =
  | string
  | (Tagged<C, Type> & SomeOf<C, Type>)
  | { readonly type: Type; readonly id?: string; readonly attributes?: SomeOf<C, Type> };

type RelatedOf<C, Type> = {
  readonly [Name in keyof RelationsOf<C, Type>]?: RelationsOf<C, Type>[Name] extends {
    cardinality: 'many';
  }
    ? readonly Related<C, TargetOf<C, Type, Name>>[]
    : Related<C, TargetOf<C, Type, Name>> | null;
};

type SomeOf<C, Type> = Partial<ValuesOf<AttributesOf<C, Type>>> & RelatedOf<C, Type>;

type PathsIn<Sources> = Sources extends 'none'
  ? never
  : Sources extends string
    ? Sources
    : Sources extends { or: readonly (infer One)[] } | { and: readonly (infer One)[] }
      ? PathsIn<One>
      : never;

/** `car.locationId` needs `{ car: { locationId } }`. */
type Needs<C, Type, Path> = Path extends 'id'
  ? unknown
  : Path extends `${infer Name}.${infer Rest}`
    ? {
        readonly [_ in Name]: RelationsOf<C, Type> extends { [_ in Name]: { cardinality: 'many' } }
          ? readonly Whole<C, TargetOf<C, Type, Name>, Rest>[]
          : Whole<C, TargetOf<C, Type, Name>, Rest> | null;
      }
    : { readonly [_ in Path & string]: string | null };

/** With all its attributes, so that another kind of record with a location does not pass for it. */
type Whole<C, Type, Path> = ValuesOf<AttributesOf<C, Type>> & Needs<C, Type, Path>;

type LocationsFor<C, Type, Action> = [Action] extends [never]
  ? unknown
  : Intersection<
      Needs<
        C,
        Type,
        PathsIn<Part<Part<DefinitionOf<C, Type>, 'locations', unknown>, Action & string, 'none'>>
      >
    >;

/** Every declared attribute, and every record that the action's location depends on. */
export type RecordOf<C extends Catalog, Type, Action> = ValuesOf<AttributesOf<C, Type>> &
  RelatedOf<C, Type> &
  LocationsFor<C, Type, Action> &
  Tagged<C, Type>;

export type ResourceOf<C extends Catalog, Type, Action> =
  string extends TypeIn<C>
    ? Resource
    : { type: Type; id?: string; attributes: NoInfer<RecordOf<C, Type, Action>> };

/** For `createEngine`, whose resolvers load what is left out. */
export type ReferenceTo<C extends Catalog, Type> =
  string extends TypeIn<C>
    ? Resource
    : { type: Type; id?: string; attributes?: NoInfer<SomeOf<C, Type> & Tagged<C, Type>> };

export type CheckIn<C extends Catalog> =
  string extends TypeIn<C>
    ? PermissionCheck
    : {
        [Type in TypeIn<C>]: Omit<PermissionCheck, 'action' | 'resource' | 'attributes'> & {
          action: ActionOn<C, Type>;
          resource: Type;
          attributes?: SomeOf<C, Type>;
        };
      }[TypeIn<C>];

export type SubjectTypes<C> = Part<C, 'subjectAttributes', AnyAttributes>;

export type SubjectIn<C extends Catalog> = Omit<Subject, 'attributes'> & {
  attributes?: Partial<ValuesOf<SubjectTypes<C>>>;
};

export type EnvironmentTypes<C> = Part<C, 'environmentAttributes', AnyAttributes> &
  typeof STANDARD_ENVIRONMENT;

export type ContextIn<C extends Catalog> = Omit<Context, 'environment'> & {
  environment?: Partial<ValuesOf<EnvironmentTypes<C>>>;
};
