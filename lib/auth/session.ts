import type { Method, Proof } from './factors';

/**
 * What a session carries to each request, as `caller.session.claims`. Add your own here, and the
 * compiler shows where to fill them in. Whoever holds a signed JWT can read them.
 */
export interface SessionClaims {
  /** The flow that started the session. */
  flow: string;
  /** What its user showed, in order. */
  proofs?: Proof[];
  /** Those of the proofs that were a second factor, or a passkey. A mailed sign-in link is none. */
  factors?: Method[];
  /** The second factor that an earlier sign-in passed on this trusted device. */
  trustedBy?: Method;
  /** When each of those was last shown. */
  shownAt?: Partial<Record<Proof, number>>;
  /** Of the session that this one replaced without a whole new sign-in. */
  signedInAt?: number;
  /** When its user signed in, where it has replaced another. Unlike `signedInAt`, no step-up moves it. */
  beganAt?: number;
  /** A tenant's own issuer began it, so it opens that tenant alone. */
  confinedTo?: Confinement;
  /** Its tokens are an app's. They open nothing here but what the app was allowed. */
  grant?: { id: string; appId: string; scopes: string[] };
}

export type Confinement = { tenantId: string; identityId: string };

/** What is kept about a session for its listing. No token holds it, and no request reads it. */
export interface SessionMetadata {
  address: string | null;
  userAgent: string | null;
  /** The identity at one of the platform's providers that began it. Unlinking that ends it. */
  identityId?: string;
}

/** A session as its owner sees it. Times are milliseconds since the Unix epoch. */
export type SessionSummary = {
  id: string;
  /** Such as "Chrome on macOS". */
  device: string;
  deviceType: 'computer' | 'phone' | 'tablet' | 'program';
  address: string | null;
  /** When its user signed in. A step-up since then does not count. */
  createdAt: number;
  lastSeenAt: number;
  isCurrent: boolean;
};

/** `total` counts those that are not listed too. It is null where the store keeps no list. */
export type SessionList = { items: SessionSummary[]; total: number | null };

/** A device that the account recognises (`seen`), or that may skip the second factor (`trusted`). */
export type DeviceSummary = Omit<SessionSummary, 'createdAt'> & {
  kind: 'seen' | 'trusted';
  expiresAt: number;
};
