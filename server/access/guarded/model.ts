import type { PermissionMap } from '@/lib/authz';
import { own } from '@/lib/collections';
import type { Page } from '@/lib/paging';
import type { Row } from '../../database/models';
import { notFound } from '../../problem';
import type { Seen } from '../../versions';
import type { Actor } from '../actor';
import {
  abilitiesOnRecord,
  abilitiesOnType,
  type RecordAbilities,
  type TypeAbilities,
} from './abilities';
import { act, remove, update } from './change';
import { create } from './create';
import type { Data, Forbidden, Rules, Writing } from './input';
import { get, list } from './read';
import { type Shape, shapeOf } from './shape';
import { count, type Group, group } from './totals';
import type {
  Agreeing,
  FilterOf,
  GetQuery,
  IncludeOf,
  ListQuery,
  ModelOptions,
  PlainOf,
  Shown,
  Stored,
  StoredType,
  Transition,
} from './types';
import { versionOfRecord } from './version';

export type WriteOptions = {
  /** A field that the actor may not write is refused with 403, unless this says to drop it. */
  forbidden?: Forbidden;
};

/**
 * A Prisma model on which every query obeys the tenant, the row filter and the field rights. All
 * input is validated, so it may come straight from a request.
 */
export type GuardedModel<Type> = {
  list<const Include extends IncludeOf<Type> = never>(
    actor: Actor,
    query?: ListQuery<Type, Include>,
  ): Promise<Page<Shown<Type, Include>> & { permissions?: PermissionMap }>;
  /** A record out of reach is 404, as one that does not exist. */
  get<const Include extends IncludeOf<Type> = never>(
    actor: Actor,
    id: string,
    query?: GetQuery<Type, Include>,
  ): Promise<Shown<Type, Include>>;
  count(actor: Actor, query?: { filter?: FilterOf<Type> }): Promise<number>;
  group<const By extends PlainOf<Type>>(
    actor: Actor,
    query: { by: readonly By[]; filter?: FilterOf<Type> },
  ): Promise<Group<Pick<Stored<Type>, By & keyof Stored<Type>>>[]>;

  create(actor: Actor, input: unknown, options?: WriteOptions): Promise<Shown<Type>>;
  /** With a `version`, it and the next two are refused as `stale` once the record has another. */
  update(
    actor: Actor,
    id: string,
    input: unknown,
    options?: WriteOptions & Seen,
  ): Promise<Shown<Type>>;
  act(actor: Actor, action: Transition<Type>, id: string, seen?: Seen): Promise<Shown<Type>>;
  delete(actor: Actor, id: string, seen?: Seen): Promise<void>;
  /** Of a record that was read without `select`. It holds for the actor who read it. */
  versionOf(record: { id: string }): string;

  /** Each bulk form changes all of its records or none. */
  createMany(
    actor: Actor,
    inputs: readonly unknown[],
    options?: WriteOptions,
  ): Promise<Shown<Type>[]>;
  /** Of the filter's records, those that allow it. Gives how many they were. */
  updateMany(
    actor: Actor,
    filter: FilterOf<Type>,
    input: unknown,
    options?: WriteOptions,
  ): Promise<number>;
  deleteMany(actor: Actor, filter: FilterOf<Type>): Promise<number>;

  /** What it takes, whoever asks. */
  readonly declared: { type: string; input: Rules['input']; transitions: string[] };
  abilities(actor: Actor): TypeAbilities;
  /** The actions and the writable fields on one record, for its page and its form. */
  abilitiesOn(actor: Actor, id: string): Promise<RecordAbilities>;
};

/** A guarded model as a door sees it, where nothing is known of the input. */
export type AnyModel = Pick<
  GuardedModel<never>,
  'delete' | 'versionOf' | 'declared' | 'abilities' | 'abilitiesOn'
> & {
  list(actor: Actor, query?: unknown): Promise<Page<Row>>;
  get(actor: Actor, id: string, query?: unknown): Promise<Row>;
  count(actor: Actor, query?: unknown): Promise<number>;
  group(actor: Actor, query: unknown): Promise<Group[]>;
  create(actor: Actor, input: unknown, options?: WriteOptions): Promise<unknown>;
  update(actor: Actor, id: string, input: unknown, options?: WriteOptions & Seen): Promise<unknown>;
  act(actor: Actor, action: string, id: string, seen?: Seen): Promise<Row>;
  createMany(actor: Actor, inputs: unknown, options?: WriteOptions): Promise<Row[]>;
  updateMany(
    actor: Actor,
    filter: unknown,
    input: unknown,
    options?: WriteOptions,
  ): Promise<number>;
  deleteMany(actor: Actor, filter: unknown): Promise<number>;
};

type Options = Partial<Rules> & {
  sortable?: readonly string[];
  transitions?: Readonly<Record<string, (stored: Row, actor: Actor) => Data>>;
};

/**
 * The type must be in the catalog, and be the name of a Prisma model with an `id` and a `tenantId`.
 *
 * @example
 * const documents = guardModel('document', { input: { title: line('Title', 200) } });
 * const { items } = await documents.list(actor, { filter: { status: 'draft' } });
 */
export function guardModel<Type extends StoredType>(
  type: Type & Agreeing<Type>,
  options: ModelOptions<Type> = {},
): GuardedModel<Type> {
  // The same object, seen through narrower types.
  return guardAny(type, options as Options) as unknown as GuardedModel<Type>;
}

function guardAny(
  type: string,
  { sortable = [], transitions = {}, input = {}, ...rest }: Options,
): AnyModel {
  const rules = { ...rest, input };
  // On first use, since reading the schema takes the app's settings, and a build has none.
  const shape = (): Shape => shapeOf(type);
  const how = ({ forbidden = 'refuse' }: WriteOptions = {}): Writing => ({
    shape: shape(),
    rules,
    forbidden,
  });

  return {
    list: (actor, query = {}) => list(actor, shape(), sortable, query),
    get: (actor, id, query = {}) => get(actor, shape(), id, query),
    count: (actor, query = {}) => count(actor, shape(), query),
    group: (actor, query) => group(actor, shape(), query),

    create: async (actor, given, options) =>
      (await create(actor, { ...how(options), isBulk: false }, [given]))[0],
    update: async (actor, id, given, options) =>
      (await update(actor, how(options), { id, version: options?.version }, given))[0],
    async act(actor, action, id, seen) {
      const change = own(transitions, action);
      if (!change) throw notFound('action');
      return act(actor, shape(), action, id, change, seen);
    },
    delete: async (actor, id, seen) =>
      void (await remove(actor, shape(), { id, version: seen?.version })),
    versionOf: (record) => versionOfRecord(shape(), record),

    createMany: (actor, inputs, options) =>
      create(actor, { ...how(options), isBulk: true }, inputs),
    updateMany: async (actor, filter, given, options) =>
      (await update(actor, how(options), { filter }, given)).length,
    deleteMany: (actor, filter) => remove(actor, shape(), { filter }),

    declared: { type, input, transitions: Object.keys(transitions) },
    abilities: (actor) => abilitiesOnType(actor, shape(), rules, sortable),
    abilitiesOn: (actor, id) => abilitiesOnRecord(actor, shape(), rules, id),
  };
}
