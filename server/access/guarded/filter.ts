import { z } from 'zod';
import { and, type Column, type Filter, oneOf, or, type Value } from '@/lib/authz';
import { isoDate } from '@/lib/authz/conditions/operands';
import { isStorableDate } from '@/lib/authz/filters/columns';
import { isStorable } from '@/lib/text';
import { invalid } from '../../problem';
import { LIMITS } from './limits';
import { columnNamed, type Shape } from './shape';

/** A caller's filter, and the fields that it reads. */
export type Criteria = { filter: Filter | boolean; fields: string[] };

const OPERATORS = {
  string: ['eq', 'neq', 'in', 'nin', 'contains', 'starts_with', 'ends_with', 'exists'],
  number: ['eq', 'neq', 'in', 'nin', 'gt', 'gte', 'lt', 'lte', 'exists'],
  date: ['eq', 'neq', 'in', 'nin', 'gt', 'gte', 'lt', 'lte', 'exists'],
  boolean: ['eq', 'neq', 'exists'],
  'string[]': ['contains'],
} as const;

const text = z.string().max(LIMITS.filterText).refine(isStorable);
export const instant = z.union([z.date(), isoDate.pipe(z.coerce.date())]);

/** Each also reads the text that a query string gives. */
const VALUES: Record<Column['type'], [z.ZodType<Value>, string]> = {
  string: [text, `text of at most ${LIMITS.filterText} characters`],
  'string[]': [text, `text of at most ${LIMITS.filterText} characters`],
  number: [
    z.union([
      z.number(),
      z
        .string()
        .regex(/^-?\d+(\.\d+)?$/)
        .transform(Number)
        .pipe(z.number()),
    ]),
    'a number',
  ],
  boolean: [
    z.union([z.boolean(), z.enum(['true', 'false']).transform((word) => word === 'true')]),
    'true or false',
  ],
  date: [
    instant.refine(isStorableDate).transform((date) => date.toISOString()),
    'a time such as 2030-01-31T09:00:00Z',
  ],
};

/**
 * Reads `{ status: 'draft', title: { contains: 'plan' }, any: [...] }`. Nothing of it reaches Prisma
 * as given, so it can follow no relation and name no column outside the catalog.
 */
export function parseFilter(shape: Shape, given: unknown): Criteria {
  if (given === undefined) return { filter: true, fields: [] };
  const fields = new Set<string>();
  let tests = 0;
  const spend = (): void => {
    if (++tests > LIMITS.filterTests)
      throw invalid('filter', `filter takes at most ${LIMITS.filterTests} tests.`);
  };

  function parse(group: unknown): Filter | boolean {
    if (!isPlain(group)) throw invalid('filter', 'filter must be an object of fields.');
    return and(
      Object.entries(group).map(([name, wanted]) => {
        if (name === 'any' && Array.isArray(wanted)) {
          spend();
          return or(wanted.map(parse));
        }
        const column = columnNamed(shape, name, 'filter');
        fields.add(name);
        const entries = Object.entries(isPlain(wanted) ? wanted : { eq: wanted });
        if (entries.length === 0) throw invalid('filter', `filter: "${name}" has no test.`);
        return and(
          entries.map(([operator, value]) => {
            spend();
            return toTest(column, operator, value);
          }),
        );
      }),
    );
  }

  return { filter: parse(given), fields: [...fields] };
}

function toTest(column: Column, given: string, value: unknown): Filter | boolean {
  const { attribute, type } = column;
  const operator = OPERATORS[type].find((known) => known === given);
  if (!operator)
    throw invalid(
      'filter',
      `filter: "${attribute}" takes ${OPERATORS[type].join(', ')}, not "${given.slice(0, 100)}".`,
    );

  // Also for `undefined`, which Prisma would read as "any row".
  const read = (item: unknown, as = type): Value => {
    const [schema, wants] = VALUES[as];
    const parsed = schema.safeParse(item);
    if (parsed.success) return parsed.data;
    throw invalid('filter', `filter: "${attribute}" ${operator} takes ${wants}.`);
  };

  if (operator === 'exists') {
    const exists = read(value, 'boolean') === true;
    return oneOf(column, [], { not: exists, orNull: !exists });
  }
  if (operator === 'eq' || operator === 'neq' || operator === 'in' || operator === 'nin') {
    const items = operator.endsWith('in') && Array.isArray(value) ? value : [value];
    if (items.length > LIMITS.filterValues)
      throw invalid(
        'filter',
        `filter: "${attribute}" takes at most ${LIMITS.filterValues} values.`,
      );
    const not = operator.startsWith('n');
    const values = items.filter((item) => item !== null).map((item) => read(item));
    return oneOf(column, values, { not, orNull: items.includes(null) !== not });
  }
  if (type === 'string[]') return { ...column, operator: 'overlaps', values: [read(value)] };
  return { ...column, operator, value: read(value) };
}

export function isPlain(value: unknown): value is Record<string, unknown> {
  const prototype =
    typeof value === 'object' && value !== null ? Object.getPrototypeOf(value) : undefined;
  return prototype === Object.prototype || prototype === null;
}

/** No record has any of the others, and the database would refuse to look for them. */
export function possibleIds(ids: readonly string[]): string[] {
  return ids.filter((id) => typeof id === 'string' && isStorable(id));
}
