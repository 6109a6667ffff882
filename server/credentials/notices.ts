import type { Notice } from '@/lib/auth/flow';
import type { PublicUser } from '@/lib/auth/user';
import { db, type Transaction } from '../database/client';

type Reused = { detectedAt: Date; endedAll: boolean };

type Owner = { user: PublicUser };

export async function leaveReuseNotice(
  tx: Transaction,
  userId: string,
  reused: Reused,
): Promise<void> {
  const data = { ...reused, isTold: false };
  await tx.reuseNotice.upsert({ where: { userId }, create: { ...data, userId }, update: data });
}

/** For a sign-in to carry. Only one does, and the sessions page shows it until it is dismissed. */
export async function takeNotice(tx: Transaction, userId: string): Promise<Notice | undefined> {
  const [reused] = await tx.reuseNotice.updateManyAndReturn({
    where: { userId, isTold: false },
    data: { isTold: true },
  });
  return reused && explain(reused);
}

export async function findNotice({ user }: Owner): Promise<(Notice & { at: Date }) | null> {
  const reused = await db().reuseNotice.findUnique({ where: { userId: user.id } });
  return reused && { ...explain(reused), at: reused.detectedAt };
}

/** Takes the time of the one that was shown, so that a newer one is not dismissed unseen. */
export async function dismissNotice({ user }: Owner, at: string): Promise<void> {
  const detectedAt = new Date(at);
  if (!(detectedAt.getTime() >= 0 && detectedAt.getUTCFullYear() < 10_000)) return;
  await db().reuseNotice.deleteMany({ where: { userId: user.id, detectedAt } });
}

function explain({ endedAll }: Reused): Notice {
  const ended = endedAll ? 'all of your sessions' : 'one of your sessions';
  return {
    code: 'refresh-reuse',
    message: `For your security, we ended ${ended}. An app’s sign-in token was used again after it had been replaced. That can be a fault in the app, or mean that someone copied the token.`,
  };
}
