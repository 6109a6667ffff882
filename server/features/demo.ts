import type { Attributes } from '@/lib/authz';

export type DemoAccount = {
  email: string;
  name: string;
  /** A role for each tenant, by slug. Without it, the account is a platform operator. */
  roles?: Readonly<Record<string, string>>;
  /** Its member attributes, in each of those tenants. */
  attributes?: Attributes;
};

export type Demo = {
  /** Names by slug. */
  tenants?: Readonly<Record<string, string>>;
  accounts?: readonly DemoAccount[];
};
