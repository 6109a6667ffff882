import type { PrismaWhere } from '@/lib/authz';
import { db, type Transaction } from './database/client';
import { columnName, tableName } from './database/models';
import { singleton } from './singleton';

// For `WHERE "tenantId" = $1 ORDER BY id LIMIT 50`, PostgreSQL takes a large tenant's rows to be spread
// evenly, and walks the primary key. But ids follow time, so it may first pass all that newer tenants
// have written. Ordering by "tenantId" as well rules that plan out, unless the planner drops the
// column as a constant, which it does for `= $1` and does not for `IN ($1, $1)`.

type Direction = 'asc' | 'desc';

/** `isMixed`: its first and last columns run opposite ways. */
type Index = { columns: string[]; isMixed: boolean };

type Options = { key?: string; tx?: Transaction };

const known = singleton('indexes', () => new Map<string, Index[]>());

/**
 * The `where` and `orderBy` for a page of rows in the order of their `key`, such that PostgreSQL
 * reads them from the index that fits `where`. Without such an index, it changes nothing.
 *
 * @example
 * db().note.findMany({ ...(await inIndexOrder('note', { tenantId }, 'desc')), take: 50 });
 */
export async function inIndexOrder<Where extends object>(
  model: string,
  where: Where,
  direction: Direction,
  { key = 'id', tx = db() }: Options = {},
): Promise<{ where: Where; orderBy: Record<string, Direction>[] }> {
  const byKey = { [key]: direction };
  const fields = new Map(fixedIn(where).map((field) => [columnName(model, field), field]));
  const others = ({ columns }: Index): number =>
    columns.filter((column) => fields.get(column) !== 'tenantId').length;
  const [best] = (await indexesOf(tableName(model), tx))
    .filter(({ columns }) => {
      const prefix = columns.slice(0, -1).map((column) => fields.get(column));
      // An index on a status alone would hold every tenant's rows together again.
      const isNarrow = prefix.every(Boolean) && prefix.some((field) => field?.endsWith('Id'));
      return isNarrow && columns.at(-1) === columnName(model, key);
    })
    .sort((one, other) => others(other) - others(one) || other.columns.length - one.columns.length);

  const first = fields.get(best?.columns[0] ?? '');
  if (!best || !first) return { where, orderBy: [byKey] };
  const opposite = direction === 'asc' ? 'desc' : 'asc';
  return {
    where: loosened(where, first) as Where,
    orderBy: [{ [first]: best.isMixed ? opposite : direction }, byKey],
  };
}

/** The fields that have one value in every row that matches. */
function fixedIn(where: object): string[] {
  return Object.entries(where).flatMap(([field, test]) => {
    if (field === 'AND') return [test ?? []].flat().flatMap(fixedIn);
    return fixedValue(test) === undefined ? [] : field;
  });
}

function loosened(where: object, field: string): PrismaWhere {
  const { AND, [field]: test } = where as PrismaWhere;
  const value = fixedValue(test);
  return {
    ...where,
    ...(value !== undefined && { [field]: { in: [value, value] } }),
    ...(AND !== undefined && { AND: [AND].flat().map((part) => loosened(part as object, field)) }),
  };
}

/** The one text that a test asks for, if it asks for nothing else. */
function fixedValue(test: unknown): string | undefined {
  if (typeof test === 'string') return test;
  const [[operator, operand] = [], ...more] = Object.entries(test ?? {});
  const [value, ...others] = [operand].flat();
  const isSingle =
    (operator === 'equals' || operator === 'in') && more.length + others.length === 0;
  return isSingle && typeof value === 'string' ? value : undefined;
}

/** The plain ones. They are read once, since migrations run before the app starts. */
async function indexesOf(table: string, tx: Transaction): Promise<Index[]> {
  const indexes =
    known().get(table) ??
    (await tx.$queryRaw<Index[]>`
      SELECT indoption[0] <> indoption[indnkeyatts - 1] AS "isMixed",
        ARRAY(SELECT attname::text FROM generate_series(0, indnkeyatts - 1) place
          JOIN pg_attribute ON attrelid = indrelid AND attnum = indkey[place] ORDER BY place) AS columns
      FROM pg_index WHERE indrelid = to_regclass(quote_ident(${table}))
        AND indisvalid AND indexprs IS NULL AND indpred IS NULL`);
  known().set(table, indexes);
  return indexes;
}
