import type { Visit } from '@/lib/auth/travel';
import type { PublicUser } from '@/lib/auth/user';
import type { Attributes } from '@/lib/authz';
import type { Tenant } from '@/lib/tenants';
import type { Client } from '../client';
import type { Transaction } from '../database/client';

export type KnownUser = PublicUser & { attributes: Attributes };

/** What a policy or a hook is told. */
export type Situation = {
  /** Absent on the account pages, and wherever else no flow runs. */
  flow?: string;
  /** Absent until someone has proved who they are. Only `lockout` gets the user whom they claim to be. */
  user?: KnownUser;
  /** Set for an invitation. A sign-in is to the platform, not to a tenant. */
  tenant?: Tenant;
  client: Client;
  /** Where and when the user last signed in, if a proxy told. */
  lastVisit?: Visit;
  /** Where the user was going. */
  next: string;
  mode: 'local' | 'production';
  /** Query through this. A second connection, taken while a flow holds one, can starve the pool. */
  tx: Transaction;
};

export type Resolver<Value> = Value | ((situation: Situation) => Value | Promise<Value>);
