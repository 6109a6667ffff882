import type { SessionClaims, SessionMetadata } from '@/lib/auth/session';
import type { PublicUser } from '@/lib/auth/user';
import type { Transaction } from '../database/client';

// A store keeps and fetches. What is expired, idle, reused or over a limit is decided above it, by
// the one clock. Times are milliseconds since the Unix epoch.

export type TokenKind = 'cookie' | 'access' | 'refresh';

/** One sign-in. Its tokens are a family, and end with it. */
export type Session = {
  id: string;
  userId: string;
  claims: SessionClaims;
  createdAt: number;
  lastSeenAt: number;
  /** No token outlives it. */
  expiresAt: number;
};

export type SessionRef = Pick<Session, 'id' | 'userId' | 'expiresAt'>;

/** `usableUntil` is when the last of its tokens expires. */
export type ListedSession = Session & { metadata: SessionMetadata; usableUntil: number };

export type Account = PublicUser & { status: string };

/** The tokens to make, each with its expiry. */
export type Wanted<Kind extends TokenKind> = Record<Kind, number>;

export type Minted<Kind extends TokenKind> = Record<Kind, string>;

/** A token that has not been revoked, and what can be done with it. */
export type StoredToken = {
  kind: TokenKind;
  expiresAt: number;
  rotatedAt: number | null;
  session: Session;
  /** Saves a query, where the store can read it along with the token. */
  account?: Account;

  /** Adds tokens to its session. If that has ended, they are null or dead. */
  extend<Kind extends TokenKind>(wanted: Wanted<Kind>, now: number): Promise<Minted<Kind> | null>;
  /** Marks it as rotated. Of calls that race, on any instance, one is the first. Null if it is gone. */
  consume(now: number): Promise<{ isFirst: boolean; rotatedAt: number } | null>;
  /** Moves its session's last seen forward, and never brings an ended one back. */
  touch(now: number): Promise<void>;
  revoke(now: number): Promise<void>;
};

/** Sessions that expired by `expiredBy`, or were last seen by `idleSince`, are over. */
export type Cutoff = { expiredBy: number; idleSince: number };

/** A store outside PostgreSQL ignores `tx`, so what it does is not undone with the transaction. */
export type CredentialStore = {
  name: string;
  start<Kind extends TokenKind>(
    tx: Transaction,
    session: Session & { metadata: SessionMetadata },
    wanted: Wanted<Kind>,
  ): Promise<Minted<Kind>>;
  /** Null for anything that it did not issue or has revoked. It throws only when it cannot tell. */
  find(token: string, now: number): Promise<StoredToken | null>;
  /** False when this was done before or, where sessions are listed, the user has no such one. */
  end(tx: Transaction, session: SessionRef, now: number): Promise<boolean>;
  /** Gives how many it ended, if it can know. */
  endAll(tx: Transaction, userId: string, except?: string): Promise<number | null>;
  /** Lapsed ones too. Absent where the tokens are the only record of a session. */
  list?(tx: Transaction, userId: string): Promise<ListedSession[]>;
  sweep(cutoff: Cutoff): Promise<void>;
};
