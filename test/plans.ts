import pg from 'pg';
import { db } from '@/server/database/client';
import { sql } from './databases';

/** Runs `work`, and gives the `EXPLAIN ANALYZE` of each `SELECT` that it made on the table. */
export async function plansOf(table, work) {
  const [{ query }, statements] = [pg.Client.prototype, []];
  pg.Client.prototype.query = function (given, values, ...rest) {
    statements.push([given.text ?? given, given.values ?? (Array.isArray(values) ? values : [])]);
    return query.call(this, given, values, ...rest);
  };
  try {
    await work();
  } finally {
    pg.Client.prototype.query = query;
  }
  const plans = [];
  for (const [text, values] of statements) {
    if (!/^\W*SELECT/.test(text) || !text.includes(`"${table}"`)) continue;
    const explain = `EXPLAIN (ANALYZE, BUFFERS, FORMAT JSON) ${text}`;
    plans.push((await sql(process.env.DATABASE_URL, explain, values))[0]['QUERY PLAN'][0]);
  }
  if (plans.length === 0) throw new Error(`Nothing read ${table}.`);
  return plans;
}

/** How many rows of the table PostgreSQL looked at for `work`, whether it kept them or not. */
export async function rowsRead(table, work) {
  const within = (node) => [node, ...(node.Plans ?? []).flatMap(within)];
  return (await plansOf(table, work))
    .flatMap(({ Plan }) => within(Plan))
    .filter((node) => node['Relation Name'] === table)
    .map(
      (node) =>
        node['Actual Loops'] * (node['Actual Rows'] + (node['Rows Removed by Filter'] ?? 0)),
    )
    .reduce((sum, rows) => sum + rows, 0);
}

/** SQL for an id that sorts by the number `n`, as ours do by their time. */
export const NTH_ID = `(lpad(to_hex(n), 8, '0') || '-0000-7000-8000-000000000000')`;

/** Inserts a row for each `n` from 1 to `count`. `columns` has each one's SQL. */
export async function fill(table, count, columns) {
  const names = Object.keys(columns).map((name) => `"${name}"`);
  await db().$executeRawUnsafe(
    `INSERT INTO "${table}" (${names}) SELECT ${Object.values(columns)} FROM generate_series(1, ${count}) n`,
  );
  await db().$executeRawUnsafe(`ANALYZE "${table}"`);
}
