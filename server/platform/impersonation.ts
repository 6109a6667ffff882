import { z } from 'zod';
import { MAX_IMPERSONATION_MINUTES } from '@/lib/console/platform';
import { line } from '@/lib/text';
import { accountRights, requireOnAccount } from '../access/own-account';
import { recordEvent } from '../audit/events';
import { type Caller, requireInPerson } from '../caller';
import { db, transaction } from '../database/client';
import { Prisma } from '../database/generated/client';
import { purge } from '../database/purge';
import { Problem, parseInput } from '../problem';
import { operatingOn } from './operating';

// It rests on the operator's own session, so the user is issued nothing that could outlast it.

const MINUTES = `The minutes must be a whole number from 1 to ${MAX_IMPERSONATION_MINUTES}.`;

const request = z.strictObject({
  reason: line('Reason', 200),
  minutes: z.int(MINUTES).min(1, MINUTES).max(MAX_IMPERSONATION_MINUTES, MINUTES),
});

/** Gives when it ends. */
export async function startImpersonation(
  operator: Caller,
  userId: string,
  input: unknown,
): Promise<Date> {
  requireInPerson(operator);
  await requireOnAccount(operator, 'impersonate');
  const asked = parseInput(request, input);
  return operatingOn(operator, userId, async (tx, user) => {
    if (user.status !== 'active')
      throw new Problem('conflict', 'This account is disabled. Enable it first.');
    if ((await accountRights({ user, client: operator.client }, tx))('operate'))
      throw new Problem('forbidden', 'Nobody can act as an operator.');

    const [sessionId, data] = [
      operator.session.id,
      { userId, expiresAt: new Date(Date.now() + asked.minutes * 60_000) },
    ];
    await tx.impersonation.upsert({
      where: { sessionId },
      create: { sessionId, ...data },
      update: data,
    });
    await recordEvent(tx, operator, 'impersonation.started', { userId, ...asked });
    return data.expiresAt;
  });
}

export function stopImpersonation({ session, client }: Caller): Promise<void> {
  return transaction(async (tx) => {
    const [ended] = await tx.$queryRaw<{ userId: string }[]>`
      DELETE FROM "Impersonation" WHERE "sessionId" = ${session.id} RETURNING "userId"`;
    if (ended)
      await recordEvent(tx, { user: { id: session.userId }, client }, 'impersonation.ended', ended);
  });
}

/** Whom the session acts as. Once the time is up or either has changed standing, that is its own user. */
export async function asImpersonated(caller: Caller): Promise<Caller> {
  const found = await db().impersonation.findUnique({
    where: {
      sessionId: caller.session.id,
      expiresAt: { gt: new Date() },
      user: { status: 'active' },
    },
    select: { expiresAt: true, user: { select: { id: true, email: true, name: true } } },
  });
  if (!found || !(await accountRights(caller))('impersonate')) return caller;
  const acting = {
    ...caller,
    user: found.user,
    impersonator: { ...caller.user, until: found.expiresAt.getTime() },
  };
  return (await accountRights(acting))('operate') ? caller : acting;
}

export function sweepImpersonations(expiredBy: Date): Promise<void> {
  return purge('Impersonation', Prisma.sql`"expiresAt" <= ${expiredBy}`);
}
