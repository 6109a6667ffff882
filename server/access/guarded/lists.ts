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
  const lists = new Map<string, Row[]>();
  let [open, take, scanned] = [[...new Set(ids)], LIMITS.includedRows as number, 0];
  while (open.length > 0) {
    if (scanned + open.length * take > LIMITS.scannedRows) {
      const advice = 'List those records with a filter instead.';
      throw new Problem(
        'too_many_rows',
        `include: "${relation}" must be checked row by row, and has too many. ${advice}`,
      );
    }
    const rows = await delegateOf(type).findMany({
      where: { tenantId, id: { in: open } },
      select: { id: true, [relation]: { select, where, orderBy: { id: 'desc' }, take } },
    });
    open = [];
    for (const row of rows) {
      const candidates = row[relation] as Row[];
      const list = candidates.filter((related) => accepts(row.id, related));
      lists.set(row.id, list.slice(0, LIMITS.includedRows));
      if (list.length < LIMITS.includedRows && candidates.length === take) open.push(row.id);
      scanned += candidates.length;
    }
    take *= 4;
  }
  return lists;
}
