import type { Permission, Resources } from '@/lib/authz';
import type { Transaction } from '../database/client';

export type DemoTenant = {
  id: string;
  slug: string;
  /** Members by their role, for the roles that someone in the tenant holds. */
  members: Partial<Record<string, { id: string; department: string }>>;
};

/** Admins inherit these roles, so a deny here would take the action from them too. */
type Grant = Permission & { effect?: 'allow' };

/** A part of the product that brings its own resources. The admin role covers them by itself. */
export type Feature<Type extends string = string> = {
  resources: Resources;
  permissions: Partial<Record<'viewer' | 'author' | 'editor', readonly Grant[]>>;
  /** Links under `/t/{tenant}`, each shown to those who may read some of its resource. */
  navigation: readonly { label: string; segment: string; resource: Type }[];
  seed?(tx: Transaction, tenant: DemoTenant): Promise<void>;
};
