import type { DerivedRole, Permission, Policy, Resources, Role } from '@/lib/authz';
import type { Transaction } from '../database/client';

export type DemoTenant = {
  id: string;
  slug: string;
  /** Members by their role, for the roles that someone in the tenant holds. */
  members: Partial<Record<string, { id: string; department: string }>>;
};

/** A part of the product that brings its own resources. Admins get all but restricted fields. */
export type Feature<Type extends string = string> = {
  resources: Resources;
  /** Grants only. Admins inherit these roles, so a deny belongs in `policies`. */
  permissions: Partial<Record<'viewer' | 'author' | 'editor' | 'admin', readonly Permission[]>>;
  /** Roles of its own, which every tenant can assign. */
  roles?: readonly Role[];
  policies?: readonly Policy[];
  derivedRoles?: readonly DerivedRole[];
  /** Links under `/t/{tenant}`, each shown to those who may read some of its resource. */
  navigation: readonly { label: string; segment: string; resource: Type }[];
  seed?(tx: Transaction, tenant: DemoTenant): Promise<void>;
};
