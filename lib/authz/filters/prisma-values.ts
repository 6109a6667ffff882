import type { Column, NullTest, Ordering, Polarity, Value, ValueTest } from './filter';
import { escapeLike } from './sql-text';

export type PrismaWhere = Record<string, unknown>;

export type FieldRef = { typeName: string };

// Prisma reads `{ OR: [] }` as "every row" once it is nested, and `{}` as "no row" inside OR.
// These two keep their meaning wherever the caller puts them.
export const noRows = (): PrismaWhere => ({ id: { in: [] } });
export const allRows = (): PrismaWhere => ({ id: { notIn: [] } });

const MAX_INT = 2 ** 31 - 1;

const LIKE = { contains: 'contains', starts_with: 'startsWith', ends_with: 'endsWith' } as const;

type Test = Exclude<ValueTest, { operator: 'at' }>;

/** One test of one column, around the places where Prisma would read it differently. */
export function valueWhere(test: Test | NullTest, field: FieldRef | undefined): PrismaWhere {
  if (test.type === 'string[]' && ('values' in test || !test.assumed)) return listWhere(test);
  if (!('value' in test || 'values' in test)) {
    return { [test.attribute]: test.operator === 'exists' ? { not: null } : null };
  }
  return withPolarity(scalarWhere(test, field?.typeName === 'Int'), test, [isNull(test)]);
}

/** `where` is null for a null column, as any SQL comparison is, so `NOT` leaves such rows out. */
export function withPolarity(
  where: PrismaWhere,
  { not, orNull }: Polarity,
  nulls: PrismaWhere[],
): PrismaWhere {
  const signed = not ? { NOT: where } : where;
  return orNull ? { OR: [signed, ...nulls] } : signed;
}

export function isNull({ attribute, required }: Column): PrismaWhere {
  return required ? noRows() : { [attribute]: null };
}

function scalarWhere(test: Test, isInt: boolean): PrismaWhere {
  const { attribute, operator, type } = test;
  if (type === 'number') return numberWhere(test, isInt);
  if ('values' in test) {
    if (type !== 'boolean') return { [attribute]: { in: test.values } };
    // There is no `in` for booleans.
    return { OR: test.values.map((value) => ({ [attribute]: value })) };
  }
  const text = String(test.value);
  if (operator === 'prefix_of' || operator === 'suffix_of') {
    const characters = [...text];
    const affix = (cut: number): string[] =>
      operator === 'prefix_of' ? characters.slice(0, cut + 1) : characters.slice(cut);
    return { [attribute]: { in: ['', ...characters.map((_, cut) => affix(cut).join(''))] } };
  }
  if (!(operator in LIKE)) return { [attribute]: { [operator]: test.value } };
  // Prisma puts the text into a LIKE pattern as it is.
  return {
    [attribute]: { [LIKE[operator as keyof typeof LIKE]]: escapeLike(text) },
  };
}

/** For an `Int`, Prisma cuts off a fraction without a word. These forms are right either way. */
function numberWhere(test: Test, isInt: boolean): PrismaWhere {
  const on = (filter: object): PrismaWhere => ({ [test.attribute]: filter });
  const fits = (value: number): boolean => !isInt || (value >= -MAX_INT - 1 && value <= MAX_INT);
  const around = (value: number): object => ({ gt: Math.floor(value), lt: Math.ceil(value) });
  // Comparisons and not constants, so that a null column stays null.
  const [never, always] = [on({ gt: MAX_INT }), on({ lte: MAX_INT })];

  if ('values' in test) {
    const values = test.values.map(Number).filter(fits);
    const whole = values.filter(Number.isInteger);
    const fractions = values.filter((value) => !Number.isInteger(value));
    const ways = fractions.map((value) => on({ ...around(value), equals: value }));
    const [only = never, ...more] = whole.length > 0 ? [on({ in: whole }), ...ways] : ways;
    return more.length > 0 ? { OR: [only, ...more] } : only;
  }

  const [operator, value] = [test.operator as Ordering, Number(test.value)];
  const isAbove = operator.startsWith('gt');
  if (!fits(value)) return isAbove === value > 0 ? never : always;
  if (Number.isInteger(value)) return on({ [operator]: value });
  const beyond = isAbove ? { gte: Math.ceil(value) } : { lte: Math.floor(value) };
  return { OR: [on(beyond), { AND: [on(around(value)), on({ [operator]: value })] }] };
}

/** Prisma reads a null list as an empty one, so that is what the check is given. */
function listWhere(test: Test | NullTest): PrismaWhere {
  const { attribute, operator } = test;
  if (!('values' in test)) return operator === 'exists' ? allRows() : noRows();
  const filters: Record<string, { [name: string]: boolean | Value[] }> = {
    overlaps: { hasSome: test.values },
    superset_of: { hasEvery: test.values },
    subset_of: { isEmpty: true },
  };
  const holdsForEmpty = (operator === 'subset_of') !== Boolean(test.not);
  const flags = { not: test.not, orNull: holdsForEmpty || undefined };
  return withPolarity({ [attribute]: filters[operator] }, flags, [
    { [attribute]: { equals: null } },
  ]);
}
