import type { Attributes } from '@/lib/authz';
import type { Row } from '../../database/models';
import type { Work } from '../writing';
import { lockRows } from './locks';
import { parseOutline } from './outline';
import { asRecord } from './selection';
import type { Shape } from './shape';
import { View } from './view';

/** The records of a write's first answer, for its retry: only what the actor can still read of each. */
export async function stillReadable(work: Work, shape: Shape, first: Row[]): Promise<Row[]> {
  const { access } = work.actor;
  const { select } = new View(work.actor, parseOutline(shape, {}));
  const ids = first.map(({ id }) => id);
  const rows = await lockRows(work, shape, ids, ['read'], select);
  const records = new Map(rows.map((row) => [row.id, asRecord(shape.type, row)]));

  return first.map(({ id, ...fields }) => {
    const record = records.get(id);
    if (!record || !access.can('read', record)) return { id };
    return { id, ...access.fields('read', record).pick(fields as Attributes) };
  });
}
