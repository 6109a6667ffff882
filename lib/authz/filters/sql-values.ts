import type { Column, End, Ordering, PairTest, Value, ValueTest } from './filter';
import { escapeLike, type Fragment, join, sql } from './sql-text';

/** A longer list is one array, since a statement takes at most 65,535 parameters. */
const MAX_LISTED = 20;

const SIGNS = { eq: sql`=`, gt: sql`>`, gte: sql`>=`, lt: sql`<`, lte: sql`<=` };
const LIST_SIGNS = { overlaps: sql`&&`, subset_of: sql`<@`, superset_of: sql`@>` };

/** True, false, or null for a null column. */
export function valueSql(test: Exclude<ValueTest, { operator: 'at' }>, stored: Fragment): Fragment {
  const column = comparable(test, stored);
  if ('values' in test) {
    const { operator, values } = test;
    if (operator !== 'in') return sql`${column} ${LIST_SIGNS[operator]} ${values}::text[]`;
    const type = typeFor(test, values);
    if (values.length > MAX_LISTED) return sql`${column} = ANY(${values}::${type}[])`;
    const items = join(
      values.map((value) => sql`${value}::${type}`),
      sql`, `,
    );
    return values.length === 1 ? sql`${column} = ${items}` : sql`${column} IN (${items})`;
  }

  const { operator, value } = test;
  const escaped = escapeLike(String(value));
  switch (operator) {
    case 'contains':
      return sql`${column} LIKE ${`%${escaped}%`}::text`;
    case 'starts_with':
      return sql`${column} LIKE ${`${escaped}%`}::text`;
    case 'ends_with':
      return sql`${column} LIKE ${`%${escaped}`}::text`;
    case 'part_of':
      return textSql(sql`${value}::text`, 'contains', column);
    case 'prefix_of':
      return textSql(sql`${value}::text`, 'starts_with', column);
    case 'suffix_of':
      return textSql(sql`${value}::text`, 'ends_with', column);
    default:
      if (test.type === 'date') return timeSql(stored, operator, value);
      return sql`${column} ${SIGNS[operator]} ${value}::${typeFor(test, [value])}`;
  }
}

/** For columns that are not null. */
export function pairSql(
  { left, operator, right }: PairTest,
  one: Fragment,
  other: Fragment,
): Fragment {
  if (operator === 'overlaps' || operator === 'subset_of' || operator === 'superset_of') {
    const list = (end: End, stored: Fragment): Fragment =>
      end.type === 'string[]' ? comparable(end, stored) : sql`ARRAY[${comparable(end, stored)}]`;
    return sql`${list(left, one)} ${LIST_SIGNS[operator]} ${list(right, other)}`;
  }
  const [first, second] = [comparable(left, one), comparable(right, other)];
  if (operator === 'contains' || operator === 'starts_with' || operator === 'ends_with')
    return textSql(first, operator, second);
  return sql`${first} ${SIGNS[operator]} ${second}`;
}

/**
 * The column as the check sees it: a uuid or an enum is text, and a time has no microseconds. One
 * of an assumed type is left alone, so that PostgreSQL refuses it if it has another.
 */
export function comparable({ type, assumed }: Column, stored: Fragment): Fragment {
  if (type === 'date') return sql`date_trunc('milliseconds', ${stored})`;
  if (assumed) return stored;
  if (type === 'string') return sql`${stored}::text`;
  return type === 'string[]' ? sql`${stored}::text[]` : stored;
}

/** The same as comparing the truncated time, in a form that an index serves. */
function timeSql(stored: Fragment, operator: Ordering, value: Value): Fragment {
  const time = sql`${value}::timestamptz`;
  if (operator === 'gte' || operator === 'lt') return sql`${stored} ${SIGNS[operator]} ${time}`;
  return sql`${stored} ${operator === 'gt' ? SIGNS.gte : SIGNS.lt} ${time} + interval '1 millisecond'`;
}

function textSql(
  text: Fragment,
  operator: 'contains' | 'starts_with' | 'ends_with',
  part: Fragment,
): Fragment {
  if (operator === 'contains') return sql`strpos(${text}, ${part}) > 0`;
  return sql`${operator === 'starts_with' ? sql`left` : sql`right`}(${text}, length(${part})) = ${part}`;
}

/** Whole numbers go as `bigint`, which an index on an integer column can serve. */
function typeFor({ type }: Column, values: readonly Value[]): Fragment {
  if (type === 'number') return values.every(Number.isSafeInteger) ? sql`bigint` : sql`float8`;
  return type === 'date' ? sql`timestamptz` : type === 'boolean' ? sql`boolean` : sql`text`;
}
