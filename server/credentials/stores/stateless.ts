import { randomUUID } from 'node:crypto';
import type { SessionClaims } from '@/lib/auth/session';
import { db } from '../../database/client';
import type { CredentialStore, Minted, Session, StoredToken, TokenKind, Wanted } from '../store';
import type { Codec } from './codecs';
import {
  addMark,
  epochOf,
  type Mark,
  markedAt,
  nextEpoch,
  raiseMark,
  standingOf,
  sweepMarks,
} from './ledger';

type Payload = {
  jti: string;
  sub: string;
  sid: string;
  iat: number;
  exp: number;
  kind: TokenKind;
  epoch: number;
  claims: SessionClaims;
  /** In milliseconds, where JWT's own are whole seconds. */
  times: { token: number; signIn: number; session: number };
};

/** Tokens that carry their session. Signing in stores nothing, so nothing can be listed or counted. */
export function statelessStore(name: string, codec: Codec): CredentialStore {
  return {
    name,

    start: async (tx, session, wanted) =>
      mint(codec, session, await epochOf(tx, session.userId), wanted, session.createdAt),

    async find(token, now) {
      const payload = await codec.decode(token, now);
      return payload && find(codec, payload as Payload);
    },

    end: (tx, { id, userId, expiresAt }, at) =>
      addMark(tx, { userId, name: `ended:${id}`, at, expiresAt }),

    async endAll(tx, userId, except) {
      await nextEpoch(tx, userId, except);
      return null;
    },

    sweep: ({ expiredBy }) => sweepMarks(expiredBy),
  };
}

async function find(codec: Codec, payload: Payload): Promise<StoredToken | null> {
  const { jti: tokenId, sub: userId, sid: sessionId, kind, epoch, claims, times } = payload;
  const standing = await standingOf({ userId, sessionId, tokenId, epoch });
  if (!standing || standing.isRevoked) return null;

  const session = {
    id: sessionId,
    userId,
    claims,
    createdAt: times.signIn,
    lastSeenAt: standing.seenAt?.getTime() ?? times.signIn,
    expiresAt: times.session,
  };
  const mark = (name: string, at: number, expiresAt = times.token): Mark => ({
    userId,
    name,
    at,
    expiresAt,
  });
  return {
    kind,
    expiresAt: times.token,
    rotatedAt: standing.rotatedAt?.getTime() ?? null,
    session,
    account: standing,
    // In this token's epoch, not today's, so that a "revoke all" that races with it takes these too.
    extend: (wanted, now) => mint(codec, session, epoch, wanted, now),
    async consume(now) {
      const rotation = mark(`rotated:${tokenId}`, now);
      if (await addMark(db(), rotation)) return { isFirst: true, rotatedAt: now };
      const rotatedAt = await markedAt(rotation);
      return rotatedAt === undefined ? null : { isFirst: false, rotatedAt };
    },
    touch: (now) => raiseMark(mark(`seen:${sessionId}`, now, session.expiresAt)),
    revoke: async (now) => void (await addMark(db(), mark(`revoked:${tokenId}`, now))),
  };
}

async function mint<Kind extends TokenKind>(
  codec: Codec,
  session: Session,
  epoch: number,
  wanted: Wanted<Kind>,
  now: number,
): Promise<Minted<Kind>> {
  const made = (Object.keys(wanted) as Kind[]).map(async (kind) => {
    const payload: Payload = {
      jti: randomUUID(),
      sub: session.userId,
      sid: session.id,
      iat: Math.floor(now / 1000),
      exp: Math.ceil(wanted[kind] / 1000),
      kind,
      epoch,
      claims: session.claims,
      times: { token: wanted[kind], signIn: session.createdAt, session: session.expiresAt },
    };
    return [kind, await codec.encode(payload)];
  });
  return Object.fromEntries(await Promise.all(made));
}
