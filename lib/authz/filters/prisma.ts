import { FilterError } from '../errors';
import type { Filter, Plan } from './plan';

export type PrismaWhere = Record<string, unknown>;

export type PrismaWhereOptions = {
  /** Attributes stored in required columns, which Prisma refuses to compare with null. */
  required?: readonly string[];
};

// Prisma reads `{ OR: [] }` as "every row" once it is nested, and `{}` as "no row" inside OR.
// These two keep their meaning wherever the caller puts them.
const noRows = (): PrismaWhere => ({ id: { in: [] } });
const allRows = (): PrismaWhere => ({ id: { notIn: [] } });

/**
 * The `where` that selects exactly the rows for which `can` is true. The model needs an `id`.
 *
 * @example
 * db.document.findMany({ where: { AND: [{ tenantId }, toPrismaWhere(access.plan('read', 'document'))] } });
 *
 * @throws {FilterError} when the plan holds a comparison that Prisma cannot express.
 */
export function toPrismaWhere(plan: Plan, options: PrismaWhereOptions = {}): PrismaWhere {
  if (plan.kind === 'always') return allRows();
  if (plan.kind === 'never') return noRows();
  return render(plan.condition, new Set(['id', ...(options.required ?? [])]));
}

function render(filter: Filter, required: ReadonlySet<string>): PrismaWhere {
  if ('all' in filter) return { AND: filter.all.map((part) => render(part, required)) };
  if ('any' in filter) return { OR: filter.any.map((part) => render(part, required)) };
  if ('residual' in filter) throw new FilterError(filter.residual);

  const { attribute } = filter;
  switch (filter.operator) {
    case 'in':
      return { [attribute]: { in: filter.values } };
    case 'nin':
      return { [attribute]: { notIn: filter.values } };
    case 'exists':
      return required.has(attribute) ? allRows() : { [attribute]: { not: null } };
    case 'not_exists':
      return required.has(attribute) ? noRows() : { [attribute]: null };
  }
}
