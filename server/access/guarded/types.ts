import type { z } from 'zod';
import type { ActionOn, Registered, ResourceType } from '@/lib/permissions';
import type { Prisma } from '../../database/generated/client';
import type { Actor } from '../actor';

// The names and rows that the catalog and the Prisma schema allow together.

type Models = Prisma.TypeMap['model'];

/** The catalog's types that have a Prisma model of their name. */
export type StoredType = {
  [Type in ResourceType]: Capitalize<Type> extends keyof Models ? Type : never;
}[ResourceType];

type At<Holder, Key> = Holder extends unknown
  ? Key extends keyof Holder
    ? Holder[Key]
    : never
  : never;

type Declared<Type, Key> = At<At<Registered['resources'], Type>, Key>;

type Listed<Type, Key> =
  Declared<Type, Key> extends readonly (infer Name)[] ? Name & string : never;

type Keys<Holder> = [Holder] extends [never] ? never : keyof Holder & string;

type Payload<Type> = At<At<Models, Capitalize<Type & string>>, 'payload'>;

type Scalars<Type> = At<Payload<Type>, 'scalars'>;

type Head<Path> = Path extends `${infer First}.${string}` ? First : Path;

type Tail<Path, First> = Path extends `${First & string}.${infer Rest}` ? Rest : never;

export type FieldOf<Type> =
  'id' | Keys<Declared<Type, 'attributes'>> | Head<Listed<Type, 'fields'>>;

type ColumnOf<Type> = FieldOf<Type> & keyof Scalars<Type>;

type ColumnsHolding<Type, Value> = {
  [Name in ColumnOf<Type>]: NonNullable<Scalars<Type>[Name]> extends Value ? Name : never;
}[ColumnOf<Type>];

export type PlainOf<Type> = ColumnsHolding<Type, string | number | boolean | Date>;

export type SortableOf<Type> = ColumnsHolding<Type, string | number | Date>;

/** Such as `author`, from the field `author.name`. */
type Embedded<Type, Name> =
  | {
      [Part in Tail<Listed<Type, 'fields'>, Name>]?: At<
        At<At<At<Payload<Type>, 'objects'>, Name>, 'scalars'>,
        Part
      >;
    }
  | null;

/** Every field, whoever may read it. */
export type Stored<Type> = {
  [Name in FieldOf<Type> & string]: Name extends keyof Scalars<Type>
    ? Scalars<Type>[Name]
    : Embedded<Type, Name>;
};

type RelationOf<Type> = Keys<Declared<Type, 'relations'>>;

type TargetOf<Type, Name> = At<At<Declared<Type, 'relations'>, Name>, 'resource'>;

export type IncludeOf<Type, Depth extends unknown[] = []> = Depth['length'] extends 3
  ? never
  : {
      [Name in RelationOf<Type>]:
        | Name
        | `${Name}.${IncludeOf<TargetOf<Type, Name>, [...Depth, Name]>}`;
    }[RelationOf<Type>];

/** A record as one actor sees it. Any field but the id may be missing. */
export type Shown<Type, Include = never> = { id: string } & Partial<Stored<Type>> & {
    [Name in Head<Include> & string]?: At<
      At<Declared<Type, 'relations'>, Name>,
      'cardinality'
    > extends 'many'
      ? Shown<TargetOf<Type, Name>, Tail<Include, Name>>[]
      : Shown<TargetOf<Type, Name>, Tail<Include, Name>> | null;
  };

type Tests<Value> = {
  exists?: boolean;
  eq?: Value;
  neq?: Value;
} & (NonNullable<Value> extends boolean
  ? unknown
  : { in?: readonly Value[]; nin?: readonly Value[] } & Partial<
      Record<
        NonNullable<Value> extends string
          ? 'contains' | 'starts_with' | 'ends_with'
          : 'gt' | 'gte' | 'lt' | 'lte',
        NonNullable<Value>
      >
    >);

export type FilterOf<Type> = {
  [Name in PlainOf<Type>]?: Scalars<Type>[Name] | Tests<Scalars<Type>[Name]>;
} & {
  [Name in ColumnsHolding<Type, string[]>]?: { contains: string };
} & { any?: readonly FilterOf<Type>[] };

export type GetQuery<Type, Include> = {
  select?: readonly (FieldOf<Type> | `${NoInfer<Include> & string}.${string}`)[];
  include?: readonly Include[];
};

export type ListQuery<Type, Include> = GetQuery<Type, Include> & {
  filter?: FilterOf<Type>;
  /** Newest first by default: `-id`. */
  sort?: (SortableOf<Type> & string) | `-${SortableOf<Type> & string}`;
  limit?: number | string;
  cursor?: string;
  /** Adds the PermissionMap's keys for the page's rows. */
  permissions?: boolean;
};

export type Transition<Type> = Exclude<
  ActionOn<Type & ResourceType>,
  'read' | 'create' | 'update' | 'delete'
>;

export type ModelOptions<Type> = {
  /** The fields that a caller can set, and what each takes. One that is not optional must be given on create. */
  input?: { [Name in Exclude<ColumnOf<Type>, 'id'>]?: z.ZodType };
  /** Set on create, whatever the input says, and never taken from input later. The tenant always is. */
  forced?: (actor: Actor) => Partial<Scalars<Type>>;
  sortable?: readonly SortableOf<Type>[];
  /** An update that sends this field with another value is refused as `stale`. */
  version?: ColumnsHolding<Type, Date>;
  /** By action, the change of state that it makes. */
  transitions?: {
    [Action in Transition<Type>]?: (stored: Stored<Type>, actor: Actor) => Partial<Scalars<Type>>;
  };
};

type NotNull<Type> = {
  [Name in Exclude<PlainOf<Type>, 'id'>]: null extends Scalars<Type>[Name] ? never : Name;
}[Exclude<PlainOf<Type>, 'id'>];

type Misdeclared<Type> =
  | Exclude<NotNull<Type>, Listed<Type, 'required'>>
  | Exclude<Listed<Type, 'required'> & PlainOf<Type>, NotNull<Type>>
  | Exclude<ColumnsHolding<Type, unknown[]>, Keys<Declared<Type, 'attributes'>>>;

/** Filters rely on `required`, and on lists being attributes. A mistake there does not compile. */
export type Agreeing<Type> = [Misdeclared<Type>] extends [never]
  ? unknown
  : { 'the catalog and the schema disagree on': Misdeclared<Type> };
