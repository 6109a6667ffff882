import type { Channel, FactorKind, Method } from '@/lib/auth/factors';
import type { News } from '@/lib/auth/news';
import type { Consent } from '@/lib/auth/policy';
import type { SessionClaims } from '@/lib/auth/session';
import type { SignupValues } from '@/lib/auth/signup-fields';
import type { Tenant } from '../access/actor';
import type { Arrival } from '../federation/provider';

/** What goes from a flow into its session's claims, and from those into a flow that renews it. */
type Carried = Omit<SessionClaims, 'flow' | 'grant'>;

/** What the steps have established so far. It is kept encrypted. */
export interface FlowState extends Carried {
  /** Set once the user has proved who they are, with the account's `stamp` as it was then. */
  userId?: string;
  stamp?: number;
  /** The second factors that the tenant accepts, where it requires one. */
  demandedKinds?: readonly FactorKind[];
  /** The session that the flow was begun in, which alone can go on with it. */
  sessionId?: string;
  /** What carried the first proof. It cannot also be the second. */
  channel?: Channel;
  /** The address that it was sent to. */
  reachedAt?: string;
  isRecovering?: boolean;
  /** The ways in that the account lost when its inbox was claimed, in words. */
  removed?: string[];
  risk?: string;
  tenant?: Tenant;
  /** In place of where the user was going. */
  next?: string;
  /** For the page that the finished flow leads to. */
  news?: News;

  /** Who the user says they are. */
  identifier?: string;
  email?: string;
  name?: string;
  username?: string;
  /** Their answers to the product's signup fields. */
  signup?: SignupValues;
  hasAccount?: boolean;
  /** Who a provider says they are. */
  arrival?: Arrival;
  /** No account has that identity yet. */
  isUnlinked?: boolean;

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

  /** Whatever a product's steps pass on to each other, as JSON. */
  custom?: Readonly<Record<string, unknown>>;
}

export function carried(from: Carried): Carried {
  const { proofs, factors, trustedBy, shownAt, signedInAt, confinedTo } = from;
  return { proofs, factors, trustedBy, shownAt, signedInAt, confinedTo };
}

/** Only a tenant's issuer has spoken, and whoever runs that can say anything. */
export function restsOnTenant({ confinedTo, proofs = [] }: FlowState): boolean {
  const isTheOwners = (proof: string): boolean => !['provider', 'trusted-device'].includes(proof);
  return confinedTo !== undefined && !proofs.some(isTheOwners);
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
