import type { Client } from '../client';
import { lock, type Transaction } from '../database/client';
import { Problem } from '../problem';
import { accountRights } from './own-account';
import { OPERATOR } from './roles';

/** One whom another role or a policy denies does not count. Each is tried from where `client` is. */
export async function requireAnotherOperator(
  tx: Transaction,
  userId: string,
  client: Client,
): Promise<void> {
  if ((await tx.platformRole.count({ where: { userId, roleId: OPERATOR } })) === 0) return;
  await lock(tx, 'operators');
  const others = await tx.user.findMany({
    where: { id: { not: userId }, status: 'active', platformRoles: { some: { roleId: OPERATOR } } },
    select: { id: true, email: true, name: true },
  });
  for (const user of others) if ((await accountRights({ user, client }, tx))('operate')) return;
  throw new Problem('last_admin', 'That would leave no operator. Make someone else one first.');
}
