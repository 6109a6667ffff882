import type { Channel, FactorKind, Method, Proof } from '@/lib/auth/factors';
import type { Consent } from '@/lib/auth/policy';
import type { Tenant } from '../access/actor';

/** What the steps have established so far. It is kept encrypted. A step of your own can add to it. */
export interface FlowState {
  /** Set once the user has proved who they are, with the account's `stamp` as it was then. */
  userId?: string;
  stamp?: number;
  proofs?: Proof[];
  /** These four go into the session's claims, beside `proofs`. */
  factors?: Method[];
  trustedBy?: Method;
  shownAt?: Partial<Record<Proof, number>>;
  signedInAt?: number;
  /** The second factors that the tenant accepts, where it requires one. */
  demandedKinds?: readonly FactorKind[];
  /** The session that the flow was begun in, which alone can go on with it. */
  sessionId?: string;
  /** What carried the first proof. It cannot also be the second. */
  channel?: Channel;
  /** The address that it was sent to. */
  reachedAt?: string;
  isRecovering?: boolean;
  risk?: string;
  tenant?: Tenant;
  /** In place of where the user was going. */
  next?: string;

  /** Who the user says they are. */
  identifier?: string;
  email?: string;
  name?: string;
  username?: string;
  hasAccount?: boolean;

  /** The code that was sent last. */
  code?: { hash: string; expiresAt: number; sentTo: string; isRepeat: boolean; linkHash?: string };

  method?: Method | 'undecided';
  /** The second factor has been passed, or is not needed. */
  isVerified?: boolean;
  trustsDevice?: boolean;

  /** A change to the account, which is written only once it is confirmed. */
  choice?: string;
  address?: { channel: Channel; address: string; disclosure: string };
  totpKey?: string;
  backupCodes?: string[];
  consents?: Consent[];
  tenantIds?: string[];
}

/** What to learn when a second factor has been shown. */
export function withFactor(state: FlowState, method: Method): FlowState {
  const { proofs = [], factors = [], shownAt } = state;
  return {
    proofs: [...new Set([...proofs, method])],
    factors: [...new Set([...factors, method])],
    shownAt: { ...shownAt, [method]: Date.now() },
  };
}
