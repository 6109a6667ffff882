import { and } from '@/lib/authz';
import type { Row, Select } from '../../database/models';
import { invalid, notFound, Problem } from '../../problem';
import type { Seen } from '../../versions';
import { forbidden } from '../actor';
import type { Work } from '../writing';
import { parseFilter } from './filter';
import { LIMITS } from './limits';
import { lockRows } from './locks';
import { parseOutline } from './outline';
import { withIds } from './read';
import { Search } from './search';
import { asRecord, mergeSelects } from './selection';
import type { Shape } from './shape';
import { requireRecordVersion } from './version';
import { View } from './view';

/** One record, which must allow the action and be as it was seen, or those of a filter that do. */
export type Target = ({ id: string } & Seen) | { filter: unknown };

/** The rows to write, locked, and checked after the lock. */
export async function lockTargets(
  work: Work,
  shape: Shape,
  action: string,
  target: Target,
  select: Select,
): Promise<Row[]> {
  const { access } = work.actor;
  const can = (asked: string, row: Row): boolean => access.can(asked, asRecord(shape.type, row));
  if ('id' in target) {
    const view = target.version !== undefined && new View(work.actor, parseOutline(shape, {}));
    const wanted = view ? mergeSelects(select, view.select) : select;
    const [row] = await lockRows(work, shape, [target.id], ['read', action], wanted);
    if (!row || !can('read', row)) throw notFound(shape.label);
    if (!can(action, row)) throw forbidden(action, shape.type, true);
    if (view) requireRecordVersion(shape, view.show(row), target);
    return [row];
  }

  const criteria = parseFilter(shape, target.filter);
  if (criteria.fields.length === 0)
    throw invalid('filter', 'filter must name a field. To mean every record, say that id exists.');
  if (!access.canSome(action, shape.type)) throw forbidden(action, shape.type);
  const search = new Search(work.actor, shape, { criteria, action, tx: work.tx });
  await search.requireWholeScan();
  const ids = await idsOf(search);
  const rows = await lockRows(work, shape, ids, ['read', action], select);

  // A row may have left the filter, or the actor's reach, while this waited for its lock.
  const again = { ...criteria, filter: and([criteria.filter, withIds(shape, ids).filter]) };
  const still = new Set(
    await idsOf(new Search(work.actor, shape, { criteria: again, action, tx: work.tx })),
  );
  return rows.filter((row) => still.has(row.id) && can('read', row) && can(action, row));
}

async function idsOf(search: Search): Promise<string[]> {
  const rows = await search.first(LIMITS.bulkRows + 1, { select: { id: true } });
  if (rows.length <= LIMITS.bulkRows) return rows.map(({ id }) => id);
  const most = LIMITS.bulkRows.toLocaleString('en');
  throw new Problem(
    'too_many_rows',
    `The filter finds over ${most} records. Nothing was changed; narrow it.`,
  );
}
