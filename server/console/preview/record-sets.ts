import { LRUCache } from 'lru-cache';
import { type Filter, FilterError, type Plan, toSql } from '@/lib/authz';
import type { End, FilterLeaf } from '@/lib/authz/filters/filter';
import { indexBy, remember } from '@/lib/collections';
import type { Transaction } from '../../database/client';
import { Prisma } from '../../database/generated/client';
import { columnOf, tableOf } from '../../database/models';
import { giveWay, mapInTurns } from '../../give-way';
import { addBits, type Bits, bitsAt, everyBit, intersection, union } from './bits';
import { tenantTables } from './tables';

// A query for each member would read the table a thousand times. But their plans are made of the same
// few tests, and each test reads a column that has few values. So the database decides each test once
// for each value, and the plans are put together from the answers, as sets of records.

type Test = { key: string; sql: Prisma.Sql; columns: string[] };

/**
 * Some of the values that some columns have. `samples` has one record's id for each, as the text of
 * an SQL array, and `positions` all records with the first value, up to `ends[0]`, then the next.
 */
type Values = { samples: string; positions: Int32Array; ends: Int32Array };

const MAX_CACHED_BYTES = 64 * 2 ** 20;

/** Records in a page of values, unless one value has more. A page is unpacked in one go. */
const PAGE = 10_000;

/** Far below PostgreSQL's limits of 1,664 columns and 65,535 parameters. */
const TESTS_AT_ONCE = 50;

/** The records of one type in one tenant that plans select. `tx` must see one snapshot throughout. */
export class RecordSets {
  readonly #values = new Map<string, Promise<Values[]>>();
  readonly #answers = new LRUCache<string, Bits>({
    maxSize: MAX_CACHED_BYTES,
    sizeCalculation: (bits, key) => bits.byteLength + key.length,
  });
  readonly #tables: ReturnType<typeof tenantTables>;
  readonly #constants: Record<'always' | 'never', Bits>;

  constructor(
    private readonly tx: Transaction,
    private readonly type: string,
    tenantId: string,
    readonly size: number,
  ) {
    this.#tables = tenantTables(type, tenantId);
    this.#constants = { always: everyBit(size), never: bitsAt(size, []) };
  }

  /** Each plan's records. Null for a plan that SQL cannot express. */
  async select(plans: readonly Plan[], signal: AbortSignal): Promise<(Bits | null)[]> {
    const answers = new Map<string, Bits | null>();
    const missing: Test[] = [];
    const keys = new Map<FilterLeaf, string>();
    for (const plan of plans) {
      await giveWay();
      if (plan.kind !== 'conditional') continue;
      for (const leaf of testsIn(plan.condition)) {
        const key = JSON.stringify([leaf, plan.locations]);
        keys.set(leaf, key);
        if (answers.has(key)) continue;
        answers.set(key, this.#answers.get(key) ?? null);
        const sql = answers.get(key) ? null : this.#render({ ...plan, condition: leaf });
        if (sql) missing.push({ key, sql, columns: columnsOf(leaf) });
      }
    }

    for (const alike of indexBy(missing, ({ columns }) => [columns.join()]).values()) {
      for (let from = 0; from < alike.length; from += TESTS_AT_ONCE) {
        signal.throwIfAborted();
        for (const [key, bits] of await this.#decide(
          alike.slice(from, from + TESTS_AT_ONCE),
          signal,
        )) {
          answers.set(key, bits);
          this.#answers.set(key, bits);
        }
      }
    }

    const combine = (filter: Filter): Bits | null => {
      if (!('all' in filter || 'any' in filter)) return answers.get(keys.get(filter) ?? '') ?? null;
      const [parts, join] = 'all' in filter ? [filter.all, intersection] : [filter.any, union];
      return parts.map(combine).reduce((one, other) => one && other && join(one, other));
    };
    return mapInTurns(plans, (plan) =>
      plan.kind === 'conditional' ? combine(plan.condition) : this.#constants[plan.kind],
    );
  }

  async idsAt(positions: readonly number[]): Promise<Map<number, string>> {
    const rows = await this.tx.$queryRaw<{ at: number; id: string }[]>`
      ${this.#tables.withTenant}
      SELECT at, id FROM (${this.#numbered([])}) numbered WHERE at = ANY(${[...new Set(positions)]}::int[])`;
    return new Map(rows.map(({ at, id }) => [at, id]));
  }

  #render(plan: Plan): Prisma.Sql | null {
    try {
      const { strings, values } = toSql(plan, { tables: this.#tables.tables, alias: 'record' });
      return Prisma.sql(strings, ...values);
    } catch (error) {
      if (error instanceof FilterError) return null;
      throw error;
    }
  }

  async #decide(tests: readonly Test[], signal: AbortSignal): Promise<[string, Bits][]> {
    const { columns = [] } = tests[0] ?? {};
    const pages = await remember(this.#values, columns.join(), () => this.#valuesOf(columns));
    const lists = tests.map(
      ({ sql }, index) =>
        Prisma.sql`(json_agg(sample.at - 1) FILTER (WHERE ${sql}))::text AS ${Prisma.raw(`"${index}"`)}`,
    );
    const answers = tests.map(({ key }): [string, Bits] => [key, bitsAt(this.size, [])]);
    for (const { samples, positions, ends } of pages) {
      signal.throwIfAborted();
      const [row] = await this.tx.$queryRaw<Record<number, string | null>[]>`
        ${this.#tables.withTenant}
        SELECT ${Prisma.join(lists)} FROM unnest(${samples}::text::text[]) WITH ORDINALITY sample(id, at)
        JOIN ${tableOf(this.type)} record ON record.${columnOf(this.type, 'id')}::text = sample.id`;
      await mapInTurns(answers, ([, bits], index) => {
        const passing: number[] = JSON.parse(row?.[index] ?? '[]');
        for (const at of passing) addBits(bits, positions.subarray(ends[at - 1] ?? 0, ends[at]));
      });
    }
    return answers;
  }

  /** In pages, since a column such as the id has as many values as there are records. */
  async #valuesOf(columns: readonly string[]): Promise<Values[]> {
    const names = Prisma.raw(columns.map((_, index) => `value${index}`).join());
    const rows = await this.tx.$queryRaw<Record<'samples' | 'positions' | 'sizes', string>[]>`
      ${this.#tables.withTenant}
      SELECT array_agg(sample)::text AS samples, string_agg(positions, ',') AS positions,
        json_agg(size)::text AS sizes
      FROM (
        SELECT min(id COLLATE "C") AS sample, string_agg(at::text, ',') AS positions, count(*) AS size,
          sum(count(*)) OVER (ROWS UNBOUNDED PRECEDING) AS upto
        FROM (${this.#numbered(columns)}) numbered GROUP BY ${names}
      ) grouped GROUP BY floor(upto / ${PAGE})`;
    return mapInTurns(rows, ({ samples, positions, sizes }) => {
      const ends = new Int32Array(JSON.parse(sizes));
      for (let at = 1; at < ends.length; at++) ends[at] = (ends[at] ?? 0) + (ends[at - 1] ?? 0);
      return { samples, positions: new Int32Array(JSON.parse(`[${positions}]`)), ends };
    });
  }

  #numbered(columns: readonly string[]): Prisma.Sql {
    const id = columnOf(this.type, 'id');
    const values = columns.map(
      (name, index) => Prisma.sql`, ${columnOf(this.type, name)} AS ${Prisma.raw(`value${index}`)}`,
    );
    return Prisma.sql`SELECT ${id}::text AS id, (row_number() OVER (ORDER BY ${id}) - 1)::int AS at
      ${Prisma.join([Prisma.empty, ...values], '')} FROM ${tableOf(this.type)}`;
  }
}

function testsIn(filter: Filter): FilterLeaf[] {
  if ('all' in filter) return filter.all.flatMap(testsIn);
  return 'any' in filter ? filter.any.flatMap(testsIn) : [filter];
}

/** What a test reads of the record itself. A relation without a key hangs on the id. */
function columnsOf(leaf: FilterLeaf): string[] {
  const keyOf = ({ cardinality, key }: End['via'][number]): string =>
    (cardinality === 'one' && key) || 'id';
  if ('where' in leaf) return [keyOf(leaf)];
  if ('left' in leaf)
    return [leaf.left, leaf.right].map(({ via: [step], attribute }) =>
      step ? keyOf(step) : attribute,
    );
  return 'attribute' in leaf ? [leaf.attribute] : [];
}
