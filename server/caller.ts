import type { PublicUser } from '@/lib/auth/user';
import type { Client } from './client';
import type { Validated } from './credentials/validate';

/** A signed-in user, on one request. */
export type Caller = Validated & { client: Client };

/** What an API key confines its maker to. */
export type KeyLimits = { id: string; tenantId: string; permissions: ReadonlySet<string> };

/** A user at a tenant's door, in person or through one of their API keys. */
export type Visitor = { user: PublicUser; client: Client; key?: KeyLimits };
