import type { Transaction } from '../database/client';
import type { Actor } from './actor';
import { enterTenant } from './enter';
import { lockedWrite } from './locked-write';
import { holdAccess } from './store/locks';

/** @deprecated Now in './locked-write'. */
export { busy } from './locked-write';

/** The actor as they are now, and will stay until `tx` ends. */
export type Work = { actor: Actor; tx: Transaction };

/** A transaction in which the actor's roles cannot change. After a deadlock, `write` runs again. */
export async function writing<Result>(
  given: Actor,
  write: (work: Work) => Promise<Result>,
): Promise<Result> {
  const hold = async (tx: Transaction): Promise<Actor> => {
    await holdAccess(tx, given.tenant.slug, given.user.id);
    return enterTenant(given, given.tenant.slug, tx);
  };
  return lockedWrite({ hold }, (tx, actor) => write({ actor, tx }));
}
