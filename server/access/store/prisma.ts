import type { Store } from '@/lib/authz';
import { db, type Transaction, transaction } from '../../database/client';
import { undoingOnError } from '../../database/stepping-aside';
import { lockAccess, lockSubject } from './locks';
import { reader } from './reader';
import { writer } from './writer';

/** @deprecated Import them from './locks', and pass the user whose global roles must stay too. */
export { holdAccess, lockAccess } from './locks';

/** The engine's store on the app's tables. Given a transaction, it reads and writes within it. */
export function prismaStore(outer?: Transaction): Store {
  return {
    ...reader(() => outer ?? db()),
    change(scope, work, subjectId) {
      const isOneUser = scope === undefined && subjectId !== undefined;
      const run = (tx: Transaction): ReturnType<typeof work> =>
        (isOneUser ? lockSubject(tx, subjectId) : lockAccess(tx, scope))
          .then(() => writer(tx, scope))
          .then(work);
      if (!outer) return transaction(run);
      // Or a shared change that was refused would go on holding up every tenant.
      return scope === undefined && !isOneUser && outer !== db()
        ? undoingOnError(outer, () => run(outer))
        : run(outer);
    },
  };
}
