import { confinementOf, type Visitor } from '../caller';
import { environmentOf } from '../client';
import { db, type Transaction } from '../database/client';
import { Problem } from '../problem';
import type { AccountAction } from './account-rules';
import { engine } from './engine';
import { narrowedAs } from './narrowing';
import { prismaStore } from './store/prisma';

/** Decided outside any tenant, so only global roles and policies count. */
export async function accountRights(
  visitor: Visitor,
  tx: Transaction = db(),
): Promise<(action: AccountAction) => boolean> {
  const { user, client } = visitor;
  if (confinementOf(visitor)) return () => false;
  const environment = environmentOf(client);
  const found = await engine.using(prismaStore(tx)).for(user.id, { environment });
  const access = found && narrowedAs(visitor, found.access);
  return (action) => access?.can(action, 'account') ?? false;
}

export async function requireOnAccount(
  caller: Visitor,
  action: AccountAction,
  tx: Transaction = db(),
): Promise<void> {
  if ((await accountRights(caller, tx))(action)) return;
  throw new Problem('forbidden', 'Your account may not do this. Ask whoever runs this service.');
}
