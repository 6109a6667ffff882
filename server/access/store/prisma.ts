import type { Store } from '@/lib/authz';
import { db, lock, type Transaction, transaction } from '../../database/client';
import { reader } from './reader';
import { writer } from './writer';

/** The engine's store on the app's tables. Given a transaction, it reads and writes within it. */
export function prismaStore(outer?: Transaction): Store {
  return {
    ...reader(() => outer ?? db()),
    change(scope, work) {
      const run = (tx: Transaction): ReturnType<typeof work> =>
        lockAccess(tx, scope)
          .then(() => writer(tx, scope))
          .then(work);
      return outer ? run(outer) : transaction(run);
    },
  };
}

/** Changes in one tenant take turns. One to what all share waits for them all, and they for it. */
export async function lockAccess(tx: Transaction, slug: string | undefined): Promise<void> {
  await lock(tx, 'access', slug === undefined ? 'alone' : 'shared');
  if (slug !== undefined) await lock(tx, `access:${slug}`);
}

/** Until `tx` ends, nobody's roles or policies in the tenant change. */
export async function holdAccess(tx: Transaction, slug: string): Promise<void> {
  await lock(tx, 'access', 'shared');
  await lock(tx, `access:${slug}`, 'shared');
}
