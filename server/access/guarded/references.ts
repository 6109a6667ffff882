import { constraintOf, isBrokenReference, isDuplicate } from '../../database/faults';
import { delegateOf } from '../../database/models';
import { invalid, Problem } from '../../problem';
import { forbidden } from '../actor';
import type { Data } from './input';
import type { Work } from './locks';
import { readable } from './read';
import { selectForChecks } from './selection';
import { type Shape, shapeOf } from './shape';

/** A key may be set only to a record of this tenant that the actor can read. */
export async function requireReferences(
  { actor, tx }: Work,
  shape: Shape,
  rows: readonly Data[],
): Promise<void> {
  for (const { key, resource } of shape.links.values()) {
    const ids = new Set(
      rows.map((data) => key && data[key]).filter((id) => typeof id === 'string'),
    );
    if (!key || ids.size === 0) continue;
    const found = await readable(actor, shapeOf(resource), [...ids], { id: true }, tx);
    if (found.length < ids.size) throw leadsNowhere(key);
  }
}

/**
 * Runs a write of the drafts. A broken constraint would tell of rows that the actor may not see, so
 * it is explained only if the action would have been allowed.
 */
export async function attempt<Result>(
  work: Work,
  shape: Shape,
  action: string,
  drafts: readonly Data[],
  write: () => Promise<Result>,
): Promise<Result> {
  await work.tx.$executeRaw`SAVEPOINT before_write`;
  try {
    return await write();
  } catch (error) {
    if (!isDuplicate(error) && !isBrokenReference(error)) throw error;
    await undo(work);
    for (const draft of drafts) {
      if (!(await wouldAllow(work, shape.type, action, draft)))
        throw forbidden(action, shape.type, true);
    }
    throw explain(shape, error);
  }
}

/** Takes back the last `attempt`. */
export async function undo({ tx }: Work): Promise<void> {
  await tx.$executeRaw`ROLLBACK TO SAVEPOINT before_write`;
}

/** What the draft leaves to a default of the database is unknown, and so does not allow. */
async function wouldAllow(
  { actor, tx }: Work,
  type: string,
  action: string,
  draft: Data,
): Promise<boolean> {
  const attributes = { ...draft };
  for (const { relation, resource, cardinality, key, needs } of actor.access.needs(action, type)) {
    const id = key && draft[key];
    const select = selectForChecks(actor, resource, needs);
    const [related = null] =
      typeof id === 'string'
        ? await delegateOf(resource, tx).findMany({ where: { id }, select })
        : [];
    attributes[relation] = key
      ? related
      : (draft[relation] ?? (cardinality === 'many' ? [] : null));
  }
  return actor.access.can(action, { type, id: draft.id as string | undefined, attributes });
}

/** It names fields, and no values. */
function explain({ label, fields }: Shape, error: unknown): Problem {
  const names = constraintOf(error)
    .split('_')
    .filter((part) => fields.has(part));
  if (!isDuplicate(error)) return leadsNowhere(names.at(-1) ?? 'A field');
  const what = names.length > 0 ? `the same ${names.join(' and ')}` : 'the same values';
  return new Problem('conflict', `There is already a ${label} with ${what}.`);
}

function leadsNowhere(key: string): Problem {
  return invalid(
    key,
    `${key} names a record that does not exist, or that you do not have access to.`,
  );
}
