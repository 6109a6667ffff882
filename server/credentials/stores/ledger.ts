import { db, lookupPool, type Transaction } from '../../database/client';
import { Prisma } from '../../database/generated/client';
import { purge } from '../../database/purge';
import type { Account } from '../store';

// The denylist and the epochs of the stateless stores. They are in PostgreSQL, beside the account
// that each request reads anyway, so they are shared, outlast a restart, and cost no second query.

export type Mark = { userId: string; name: string; at: number; expiresAt: number };

/** What a token says of itself. */
export type Claimed = { userId: string; sessionId: string; tokenId: string; epoch: number };

type Standing = Account & { isRevoked: boolean; rotatedAt: Date | null; seenAt: Date | null };

const marked = (name: string): string =>
  `(SELECT at FROM "TokenMark" WHERE "userId" = u.id AND name = ${name})`;

const STANDING = {
  name: 'find-standing',
  text: `
    SELECT u.id, u.email, u.name, u.status,
      ${marked("'rotated:' || $3")} AS "rotatedAt", ${marked("'seen:' || $2")} AS "seenAt",
      ${marked("'revoked:' || $3")} IS NOT NULL OR ${marked("'ended:' || $2")} IS NOT NULL
        OR $4 < CASE WHEN e."sparedId" = $2 THEN e."sparedSince" ELSE COALESCE(e.epoch, 0) END
        AS "isRevoked"
    FROM "User" u LEFT JOIN "TokenEpoch" e ON e."userId" = u.id WHERE u.id = $1`,
};

/** Undefined when the account is gone. */
export async function standingOf(claimed: Claimed): Promise<Standing | undefined> {
  const values = [claimed.userId, claimed.sessionId, claimed.tokenId, claimed.epoch];
  return (await lookupPool().query<Standing>({ ...STANDING, values })).rows[0];
}

/** False when it was there already, or the account is gone. */
export async function addMark(tx: Transaction, mark: Mark): Promise<boolean> {
  return (await tx.$executeRaw`${insertion(mark)} ON CONFLICT DO NOTHING`) > 0;
}

/** Adds it, or moves its time forward. */
export async function raiseMark(mark: Mark): Promise<void> {
  await db().$executeRaw`${insertion(mark)}
    ON CONFLICT ("userId", name) DO UPDATE SET at = EXCLUDED.at WHERE "TokenMark".at < EXCLUDED.at`;
}

export async function markedAt({ userId, name }: Mark): Promise<number | undefined> {
  const row = await db().tokenMark.findUnique({ where: { userId_name: { userId, name } } });
  return row?.at.getTime();
}

export async function epochOf(tx: Transaction, userId: string): Promise<number> {
  return (await tx.tokenEpoch.findUnique({ where: { userId } }))?.epoch ?? 0;
}

/** A session is spared only if it was alive until now: sparing revives none. */
export async function nextEpoch(tx: Transaction, userId: string, sparedId?: string): Promise<void> {
  await tx.$executeRaw`
    INSERT INTO "TokenEpoch" AS e ("userId", epoch, "sparedId", "sparedSince")
    SELECT id, 1, ${sparedId ?? null}, 0 FROM "User" WHERE id = ${userId}
    ON CONFLICT ("userId") DO UPDATE SET epoch = e.epoch + 1, "sparedId" = EXCLUDED."sparedId",
      "sparedSince" = CASE WHEN e."sparedId" = EXCLUDED."sparedId" THEN e."sparedSince" ELSE e.epoch END`;
}

export function sweepMarks(expiredBy: number): Promise<void> {
  return purge('TokenMark', Prisma.sql`"expiresAt" <= ${new Date(expiredBy)}`);
}

function insertion({ userId, name, at, expiresAt }: Mark): Prisma.Sql {
  return Prisma.sql`
    INSERT INTO "TokenMark" ("userId", name, at, "expiresAt")
    SELECT id, ${name}, ${new Date(at)}, ${new Date(expiresAt)} FROM "User" WHERE id = ${userId}`;
}
