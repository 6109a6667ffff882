import type { ConnectedApp } from '@/lib/auth/oauth';
import { holdAccount } from '../accounts/account';
import { recordEvent } from '../audit/events';
import type { Caller } from '../caller';
import { db } from '../database/client';
import { transactionOnce } from '../idempotency/once';
import { notFound } from '../problem';
import { findApp, named } from './apps';

/** The apps that the caller has allowed, the latest first. */
export async function listConnectedApps({ user }: Caller): Promise<ConnectedApp[]> {
  const grants = await db().grant.findMany({
    where: { userId: user.id },
    include: { app: true },
    orderBy: { id: 'desc' },
  });
  return grants.map(({ app: { id, name }, scopes, createdAt }) => ({
    id,
    name,
    scopes,
    createdAt: createdAt.getTime(),
  }));
}

/** Its tokens and codes stop working at once, and it has to ask again. */
export function disconnectApp(caller: Caller, appId: string): Promise<void> {
  return transactionOnce(caller, async (tx) => {
    await holdAccount(tx, caller.user.id);
    const app = await findApp(tx, appId);
    const where = { userId: caller.user.id, appId };
    if (!app || (await tx.grant.deleteMany({ where })).count === 0) throw notFound('app');
    await recordEvent(tx, caller, 'app.disconnected', named(app));
  });
}

/** The grant is made anew, since the app's tokens and codes carry the scope and end with the old one. */
export function withdrawScope(caller: Caller, appId: string, scope: string): Promise<void> {
  return transactionOnce(caller, async (tx) => {
    await holdAccount(tx, caller.user.id);
    const [app, key] = [await findApp(tx, appId), { userId: caller.user.id, appId }];
    const held = app && (await tx.grant.findUnique({ where: { userId_appId: key } }));
    if (!app || !held?.scopes.includes(scope)) throw notFound('permission');

    await tx.grant.deleteMany({ where: key });
    await recordEvent(tx, caller, 'app.disconnected', named(app));
    const scopes = held.scopes.filter((one) => one !== scope);
    if (scopes.length === 0) return;
    await tx.grant.create({ data: { ...key, scopes, createdAt: held.createdAt } });
    await recordEvent(tx, caller, 'app.allowed', { ...named(app), scopes });
  });
}
