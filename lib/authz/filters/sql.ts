import type { End, PairTest, Plan, Quantifier, Step, ValueTest } from './filter';
import { oneOf, type Part } from './simplify';
import { type Source, type SqlOptions, Tables } from './sql-tables';
import { type Fragment, finish, join, name, type Sql, sql } from './sql-text';
import { comparable, pairSql, valueSql } from './sql-values';
import { expressible, locationsIn } from './widen';

/**
 * The PostgreSQL expression that is true for exactly the rows for which `can` is true. For the
 * others it is false or null, so write `IS NOT TRUE` for them, never `NOT`.
 *
 * @example
 * const { text, values } = toSql(access.plan('read', 'document'), { firstParameter: 2 });
 * pool.query(`SELECT * FROM document WHERE "tenantId" = $1 AND ${text}`, [tenantId, ...values]);
 *
 * @throws {FilterError} when the plan holds a comparison that SQL cannot express.
 */
export function toSql(plan: Plan, options: SqlOptions = {}): Sql {
  const tables = new Tables(options);

  function render(part: Part, source: Source): Fragment {
    if (typeof part === 'boolean') return part ? sql`TRUE` : sql`FALSE`;
    if ('all' in part)
      return group(
        part.all.map((one) => render(one, source)),
        sql` AND `,
      );
    if ('any' in part)
      return group(
        part.any.map((one) => render(one, source)),
        sql` OR `,
      );
    if ('where' in part)
      return quantified(part.quantifier, source, part, (related) => render(part.where, related));
    if ('left' in part) return pair(part, source);
    if ('residual' in part) return sql`FALSE`;

    const column = tables.column(source, part.attribute);
    if ('roles' in part) return located(part, source);
    if (!('value' in part || 'values' in part)) {
      return part.operator === 'exists' ? sql`${column} IS NOT NULL` : sql`${column} IS NULL`;
    }
    const compared = part.not ? sql`NOT (${valueSql(part, column)})` : valueSql(part, column);
    return part.orNull ? sql`(${compared} OR ${column} IS NULL)` : compared;
  }

  function quantified(
    quantifier: Quantifier,
    source: Source,
    step: Step,
    test: (related: Source) => Fragment,
  ): Fragment {
    const { rows, related } = tables.follow(source, step);
    return quantifier === 'some'
      ? sql`EXISTS (SELECT ${rows} AND ${test(related)})`
      : sql`NOT EXISTS (SELECT ${rows} AND (${test(related)}) IS NOT TRUE)`;
  }

  function pair(test: PairTest, source: Source): Fragment {
    const { left, right, quantifier, not, orNull } = test;
    const root = left.via.length + right.via.length > 0 ? tables.qualified(source) : source;
    const forNull = render(Boolean(orNull), root);

    /** `next` is given the column, or nothing where a to-one relation on the way is missing. */
    function reach(from: Source, end: End, next: (column?: Fragment) => Fragment): Fragment {
      const [step, ...via] = end.via;
      if (!step) return next(tables.column(from, end.attribute));
      const onward = (related: Source): Fragment => reach(related, { ...end, via }, next);
      if (step.cardinality === 'many') return quantified(quantifier, from, step, onward);
      const isMissing = quantified('every', from, step, () => sql`FALSE`);
      return sql`(${quantified('some', from, step, onward)} OR (${isMissing} AND ${next()}))`;
    }

    return reach(root, left, (one) =>
      reach(root, right, (other) => {
        if (!one || !other) return forNull;
        const compared = not ? sql`NOT (${pairSql(test, one, other)})` : pairSql(test, one, other);
        return sql`CASE WHEN ${one} IS NULL OR ${other} IS NULL THEN ${forNull} ELSE ${compared} END`;
      }),
    );
  }

  function located(test: ValueTest & { roles: string[] }, source: Source): Fragment {
    if (!options.assignments)
      return render(oneOf(test, locationsIn(plan, test.roles), test), source);
    const { table, role, location, where } = options.assignments;
    const alias = tables.newAlias();
    const column = comparable(test, tables.column(tables.qualified(source), test.attribute));
    const conditions = [
      sql`${name(alias, location)}::text = ${column}`,
      sql`${name(alias, role)}::text = ANY(${test.roles}::text[])`,
      ...Object.entries(where).map(([key, value]) => sql`${name(alias, key)} = ${value}`),
    ];
    const isThere = sql`EXISTS (SELECT FROM ${name(...[table].flat())} ${name(alias)} WHERE ${join(conditions, sql` AND `)})`;
    return test.not ? sql`NOT ${isThere}` : isThere;
  }

  const root = { resource: plan.kind === 'conditional' ? plan.resource : '', alias: options.alias };
  return finish(
    render(
      expressible(plan, options, () => false),
      root,
    ),
    options.firstParameter ?? 1,
  );
}

function group(parts: readonly Fragment[], separator: Fragment): Fragment {
  return sql`(${join(parts, separator)})`;
}
