import type { PrismaWhere } from '@/lib/authz';
import { delegateOf, type Row, type Select } from '../../database/models';
import { Problem } from '../../problem';
import { LIMITS } from './limits';

type Wanted = {
  tenantId: string;
  /** The type that has the relation, and the ids of its rows. */
  type: string;
  ids: readonly string[];
  relation: string;
  select: Select;
  /** It may let through more than `accepts` does. */
  where: PrismaWhere;
  accepts(id: string, related: Row): boolean;
};

/**
 * The newest records of a to-many relation, by the id of the row that has them. It is a statement of
 * its own, because a check may read the same relation, and Prisma selects one only once.
 */
export async function loadLists({
  tenantId,
  type,
  ids,
  relation,
  select,
  where,
  accepts,
}: Wanted): Promise<Map<string, Row[]>> {
  const lists = new Map(ids.map((id) => [id, new Map<string, Row>()]));
  let open = [...lists.keys()];
  for (let skip = 0, budget: number = LIMITS.scannedRows; open.length > 0; ) {
    const take = Math.min(
      Math.max(LIMITS.includedRows, 3 * skip),
      Math.floor(budget / open.length),
    );
    if (take === 0) {
      const advice = 'List those records with a filter instead.';
      throw new Problem(
        'too_many_rows',
        `include: "${relation}" must be checked row by row, and has too many. ${advice}`,
      );
    }
    const page = { select, where, orderBy: { id: 'desc' }, skip, take };
    const rows = await delegateOf(type).findMany({
      where: { tenantId, id: { in: open } },
      select: { id: true, [relation]: page },
    });
    open = [];
    for (const row of rows) {
      const [candidates, list = new Map()] = [row[relation] as Row[], lists.get(row.id)];
      // By id, since a record added meanwhile shifts the pages.
      for (const related of candidates) if (accepts(row.id, related)) list.set(related.id, related);
      if (list.size < LIMITS.includedRows && candidates.length === take) open.push(row.id);
      budget -= candidates.length;
    }
    skip += take;
  }
  return new Map(
    [...lists].map(([id, list]) => [id, [...list.values()].slice(0, LIMITS.includedRows)]),
  );
}
