export type Budget = { limit: number; window: number };

/** A refresh token that came back after its grace. All of it is safe to log. */
export type Reuse = {
  userId: string;
  sessionId: string;
  fingerprint: string;
  /** When it was first exchanged. */
  rotatedAt: number;
  /** Of whoever sent it the second time, who may be its owner or a thief. */
  address: string | null;
};

/** With `reject`, a sign-in asks which session to end. */
export type SessionLimit = { max: number; whenReached: 'reject' | 'evict-oldest' };

export type CredentialPolicy = {
  session: {
    /** A session ends this long after sign-in, however much it is used or refreshed. */
    lifetime: number;
    /** It also ends after this long without a request. */
    idle: number;
    /** How many sessions one user may have at once. */
    limit?: SessionLimit;
  };
  tokens: {
    accessLifetime: number;
    refreshLifetime: number;
    /**
     * A refresh keeps the refresh token (`none`), replaces it with one that expires when the first
     * did (`always`), or replaces it with one that lasts `refreshLifetime` from now (`sliding`).
     */
    rotation: 'none' | 'always' | 'sliding';
    /** A replaced refresh token still works this long, for clients that race or retry. */
    refreshGrace: number;
    /** What ends when one comes back later: its own session, or all of the user's. */
    reuseEnds: 'session' | 'user';
    /** Called once, after that has happened. Nothing waits for it, and a failure is logged. */
    onReuse?: (reuse: Reuse) => unknown;
  };
};
