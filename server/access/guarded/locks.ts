import type { Need } from '@/lib/authz';
import { Prisma } from '../../database/generated/client';
import {
  columnOf,
  delegateOf,
  fieldOf,
  type Row,
  type Select,
  tableOf,
} from '../../database/models';
import { busy } from '../locked-write';
import type { Work } from '../writing';
import { possibleIds } from './filter';
import { mergeSelects, needsFor, selectForChecks } from './selection';
import type { Shape } from './shape';

// A write is decided on the actor's roles, on the row and on related rows. All three are held still
// until it commits, so whatever would forbid it either comes first and is seen, or waits.

type Lock = { type: string; id: string; mode: 'UPDATE' | 'SHARE' };

const MAX_ROUNDS = 10;

/** The tenant's rows with these ids, readable or not, with all that the actions are decided on. */
export async function lockRows(
  work: Work,
  { type }: Shape,
  given: readonly string[],
  actions: readonly string[],
  more: Select,
): Promise<Row[]> {
  const { actor, tx } = work;
  const ids = possibleIds(given);
  const needs = needsFor(actor, type, actions);
  const select = mergeSelects(more, selectForChecks(actor, type, needs, true));
  const where = { tenantId: actor.tenant.id, id: { in: ids } };

  const held = new Set<string>();
  let wanted = ids.map((id): Lock => ({ type, id, mode: 'UPDATE' }));
  // A row may change before its lock is had, and then lead to other rows.
  for (let round = 0; round < MAX_ROUNDS; round++) {
    await take(work, wanted);
    for (const lock of wanted) held.add(JSON.stringify(lock));
    const rows = await delegateOf(type, tx).findMany({ where, select, orderBy: { id: 'asc' } });
    wanted = rows
      .flatMap((row) => relatedLocks(row, needs))
      .filter((lock) => !held.has(JSON.stringify(lock)));
    if (wanted.length === 0) return rows;
  }
  throw busy();
}

function relatedLocks(row: Row, needs: readonly Need[]): Lock[] {
  return needs.flatMap(({ relation, resource: type, needs: inner }) => {
    // Only this mode keeps new rows from being linked to it.
    const mode = inner.some(({ canVeto }) => canVeto) ? 'UPDATE' : 'SHARE';
    const related = [row[relation] ?? []].flat() as Row[];
    return related.flatMap((one) => [
      { type, id: one.id, mode } as const,
      ...relatedLocks(one, inner),
    ]);
  });
}

async function take({ actor, tx }: Work, locks: readonly Lock[]): Promise<void> {
  const kinds = new Map(locks.map((lock) => [`${lock.type} ${lock.mode}`, lock]));
  for (const { type, mode } of kinds.values()) {
    const ids = new Set(
      locks.filter((lock) => lock.type === type && lock.mode === mode).map(({ id }) => id),
    );
    const column = (name: string): Prisma.Sql => columnOf(type, name);
    // Ids such as a location's are unique only within a tenant.
    const inTenant = fieldOf(type, 'tenantId')
      ? Prisma.sql`${column('tenantId')} = ${actor.tenant.id}`
      : Prisma.sql`TRUE`;
    await tx.$executeRaw`
      SELECT FROM ${tableOf(type)}
      WHERE ${column('id')} = ANY(${[...ids]}) AND ${inTenant}
      ORDER BY ${column('id')} FOR ${Prisma.raw(mode)}`;
  }
}
