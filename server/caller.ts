import type { Confinement } from '@/lib/auth/session';
import type { PublicUser } from '@/lib/auth/user';
import type { Access } from '@/lib/authz';
import type { Showing } from '@/lib/tenant-security';
import type { Client } from './client';
import type { Validated } from './credentials/validate';
import { Problem } from './problem';

/** The operator who acts as `user`. The `session` beside it is the operator's own. */
export type Impersonator = PublicUser & { until: number };

/** A signed-in user, on one request. */
export type Caller = Validated & {
  client: Client;
  impersonator?: Impersonator;
  /** Asks the store again, for work that has waited on a lock. */
  isStillValid(): Promise<boolean>;
};

/** What an API key confines its maker to. */
export type KeyLimits = {
  id: string;
  tenantId: string;
  tenantSlug: string;
  permissions: ReadonlySet<string>;
};

/** A user at a tenant's door, in person or through one of their API keys. */
export type Visitor = {
  user: PublicUser;
  client: Client;
  key?: KeyLimits;
  /** Set when this is an actor who enters again. They stay as narrow as they were. */
  access?: Access;
  session?: Showing;
  impersonator?: Impersonator;
  isStillValid?: Caller['isStillValid'];
};

/** An operator who acts as someone gets at neither their account nor a credential of theirs. */
export function requireInPerson({
  user,
  impersonator,
}: Pick<Visitor, 'user' | 'impersonator'>): void {
  if (!impersonator) return;
  throw new Problem('impersonating', `This is closed while you act as ${user.name}. Stop first.`);
}

export function confinementOf({ session }: Pick<Visitor, 'session'>): Confinement | undefined {
  return session?.claims.confinedTo;
}

/** A tenant's issuer speaks for its members in that tenant, and not for their accounts. */
export function requireUnconfined(visitor: Pick<Visitor, 'session'>): void {
  if (!confinementOf(visitor)) return;
  const message = 'Single sign-on opens its workspace alone. Sign in another way to do this.';
  throw new Problem('confined', message);
}
