import type { SessionClaims } from '@/lib/auth/session';
import { db } from '../../database/client';
import { isBrokenReference } from '../../database/faults';
import { Prisma } from '../../database/generated/client';
import { lookup } from '../../database/lookup';
import { purge } from '../../database/purge';
import type { Account, CredentialStore, StoredToken, TokenKind } from '../store';
import { hashOf, mintOpaque, type TokenRecord } from './opaque';

type Found = Omit<Account, 'id'> & {
  kind: TokenKind;
  expiresAt: Date;
  rotatedAt: Date | null;
  sessionId: string;
  userId: string;
  claims: SessionClaims;
  createdAt: Date;
  lastSeenAt: Date;
  endsAt: Date;
};

const findByHash = lookup<Found>(
  'find-credential',
  `SELECT c.kind, c."expiresAt", c."rotatedAt", c."sessionId", s."userId", s.claims, s."createdAt",
    s."lastSeenAt", s."expiresAt" AS "endsAt", u.email, u.name, u.status
  FROM "Credential" c JOIN "Session" s ON s.id = c."sessionId" JOIN "User" u ON u.id = s."userId"
  WHERE c.hash = key`,
);

/** Random tokens, kept as hashes in the app's database. */
export function prismaStore(): CredentialStore {
  return {
    name: 'prisma',

    async start(tx, session, wanted) {
      const { id, userId, claims } = session;
      const { address, userAgent, ...metadata } = session.metadata;
      const { minted, records } = mintOpaque(wanted);
      const times = [session.createdAt, session.lastSeenAt, session.expiresAt].map(
        (time) => new Date(time),
      );
      // One round trip, on the path of every sign-in.
      await tx.$executeRaw`
        WITH started AS (
          INSERT INTO "Session" (id, "userId", address, "userAgent", claims, metadata, "createdAt", "lastSeenAt", "expiresAt")
          VALUES (${Prisma.join([id, userId, address, userAgent, JSON.stringify(claims), JSON.stringify(metadata), ...times])}))
        INSERT INTO "Credential" (hash, "sessionId", kind, "expiresAt")
        VALUES ${Prisma.join(records.map(({ hash, kind, expiresAt }) => Prisma.sql`(${hash}, ${id}, ${kind}, ${new Date(expiresAt)})`))}`;
      return minted;
    },

    async find(token) {
      const hash = hashOf(token);
      if (!hash) return null;
      const found = await findByHash(hash);
      return found ? toStored(hash, found) : null;
    },

    async end(tx, { id, userId }) {
      return (await tx.session.deleteMany({ where: { id, userId } })).count > 0;
    },

    async endAll(tx, userId, except = '') {
      return (await tx.session.deleteMany({ where: { userId, id: { not: except } } })).count;
    },

    async list(tx, userId) {
      const last = {
        select: { expiresAt: true },
        orderBy: { expiresAt: 'desc' },
        take: 1,
      } as const;
      const rows = await tx.session.findMany({ where: { userId }, include: { credentials: last } });
      return rows.map(({ id, address, userAgent, credentials, ...row }) => ({
        id,
        userId,
        claims: row.claims as object as SessionClaims,
        metadata: { ...(row.metadata as object), address, userAgent },
        createdAt: row.createdAt.getTime(),
        lastSeenAt: row.lastSeenAt.getTime(),
        expiresAt: row.expiresAt.getTime(),
        usableUntil: credentials[0]?.expiresAt.getTime() ?? 0,
      }));
    },

    async sweep({ expiredBy, idleSince }) {
      await purge('Credential', Prisma.sql`"expiresAt" <= ${new Date(expiredBy)}`);
      await purge('Session', Prisma.sql`"lastSeenAt" <= ${new Date(idleSince)}`);
      await purge(
        'Session',
        Prisma.sql`NOT EXISTS (SELECT FROM "Credential" WHERE "sessionId" = "Session".id)`,
      );
    },
  };
}

function toStored(hash: string, found: Found): StoredToken {
  const { kind, sessionId, userId, claims, email, name, status } = found;
  return {
    kind,
    expiresAt: found.expiresAt.getTime(),
    rotatedAt: found.rotatedAt?.getTime() ?? null,
    account: { id: userId, email, name, status },
    session: {
      id: sessionId,
      userId,
      claims,
      createdAt: found.createdAt.getTime(),
      lastSeenAt: found.lastSeenAt.getTime(),
      expiresAt: found.endsAt.getTime(),
    },

    async extend(wanted) {
      const { minted, records } = mintOpaque(wanted);
      try {
        // The foreign key settles a race with the session's end: that comes first, or takes these too.
        await db().credential.createMany({ data: toRows(sessionId, records) });
        return minted;
      } catch (error) {
        if (isBrokenReference(error)) return null;
        throw error;
      }
    },

    async consume(now) {
      const { count } = await db().credential.updateMany({
        where: { hash, rotatedAt: null },
        data: { rotatedAt: new Date(now) },
      });
      if (count > 0) return { isFirst: true, rotatedAt: now };
      const row = await db().credential.findUnique({ where: { hash } });
      return row?.rotatedAt ? { isFirst: false, rotatedAt: row.rotatedAt.getTime() } : null;
    },

    async touch(now) {
      const lastSeenAt = new Date(now);
      await db().session.updateMany({
        where: { id: sessionId, lastSeenAt: { lt: lastSeenAt } },
        data: { lastSeenAt },
      });
    },

    async revoke() {
      await db().credential.deleteMany({ where: { hash } });
    },
  };
}

function toRows(sessionId: string, records: TokenRecord[]): Prisma.CredentialCreateManyInput[] {
  return records.map((record) => ({ ...record, sessionId, expiresAt: new Date(record.expiresAt) }));
}
