import { PATHS } from '@/lib/auth/paths';
import { nameFrom } from '@/lib/auth/user';
import { OPERATOR } from '../access/roles';
import { lockSubject } from '../access/store/locks';
import { type Account, findAccount, holdAccount } from '../accounts/account';
import { createAccount } from '../accounts/create';
import { createLink } from '../accounts/links';
import { recordEvent } from '../audit/events';
import type { Client } from '../client';
import { policyFor, situationOf } from '../config/policy';
import { lock, type Transaction, transaction } from '../database/client';
import { notFound, Problem } from '../problem';
import { settings } from '../settings';

export type Appointment = { isChanged: boolean; link?: { url: URL; expiresAt: Date } };

const client: Client = { address: null, userAgent: null };

/**
 * For the command line alone: it takes no actor, since whoever runs it holds the database.
 * An account that has never had a way in gets a link, which replaces any earlier one.
 */
export function appointOperator(email: string): Promise<Appointment> {
  return transaction(async (tx) => {
    const account = (await findAccount(tx, email)) ?? (await newAccount(tx, email));
    await holdAccount(tx, account.id);
    await lockSubject(tx, account.id);
    await lock(tx, 'operators');
    if (account.status !== 'active')
      throw new Problem('conflict', `${email} is disabled. Enable it, or name another address.`);

    const isUnused = !account.passwordHash && !account.firstSignInAt;
    const role = { userId: account.id, roleId: OPERATOR };
    const { count } = await tx.platformRole.createMany({ data: role, skipDuplicates: true });
    if (count > 0) {
      if (!isUnused) requireProvenAddress(account);
      await recordEvent(tx, { client }, 'role.assigned', role);
    }
    return { isChanged: count > 0, link: isUnused ? await passwordLink(tx, account) : undefined };
  });
}

async function newAccount(tx: Transaction, email: string): Promise<Account> {
  const profile = { email, name: nameFrom(email), passwordHash: null };
  await createAccount(profile, situationOf({ tx, client }), { client });
  return (await findAccount(tx, email)) ?? Promise.reject(notFound('user'));
}

/** The password of an address that nobody has proved may be a stranger's. */
function requireProvenAddress({ email, emailProvenAt }: Account): void {
  if (emailProvenAt) return;
  const cure = 'Have its owner sign in by a mailed link or a recovery first.';
  throw new Problem('conflict', `Nobody has confirmed ${email}. ${cure}`);
}

async function passwordLink(tx: Transaction, user: Account): Promise<Appointment['link']> {
  if (!(await policyFor('signIn', { tx, client, flow: 'recovery', user })).recovery) {
    const cause = 'Recovery is off in auth.config.ts, so no link can set a password.';
    throw new Problem('conflict', `${cause} Turn it on, or name an account that is in use.`);
  }
  const where = { userId: user.id, flow: 'recovery' };
  await tx.link.deleteMany({ where });
  const { token, expiresAt } = await createLink(tx, {
    ...where,
    stamp: user.stamp,
    sentTo: user.email,
    next: '/',
  });
  return { url: new URL(`${PATHS.recover}?link=${token}`, settings().appUrl), expiresAt };
}
