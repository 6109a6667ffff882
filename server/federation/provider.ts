import type { Tenant } from '../access/actor';
import type { Provider } from '../settings/provider';

/** With a `tenant`, it is that tenant's own, and is trusted for nothing outside it. */
export type KnownProvider = Provider & { tenant?: Tenant };

/** Who a provider says has signed in. `issuer` and `subject` alone tell who that is. */
export type Arrival = {
  providerId: string;
  providerName: string;
  tenant?: Tenant;
  /** The issuer as it was set up. One of Microsoft's stands for many. */
  configured: string;
  issuer: string;
  subject: string;
  email?: string;
  isEmailProven: boolean;
  name?: string;
};

/** Starts the id of a tenant's provider. */
export const OF_TENANT = 'workspace-';

/** @deprecated Now in server/settings/provider.ts. */
export type { Claims, Provider } from '../settings/provider';
