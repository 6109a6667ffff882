import type { FactorKind } from '../auth/factors';
import type { PublicUser } from '../auth/user';
import type { TenantSummary } from '../tenants';

export const PLATFORM = {
  tenants: '/platform',
  /** With a slug after it. */
  tenant: '/platform/workspaces',
  users: '/platform/users',
  roles: '/platform/roles',
  apps: '/platform/apps',
  import: '/platform/import',
  audit: '/platform/audit',
} as const;

export const MAX_IMPERSONATION_MINUTES = 60;

export type PlatformTenant = TenantSummary & { id: string; members: number; createdAt: number };

export type PlatformUser = PublicUser & {
  status: 'active' | 'disabled';
  isLocked: boolean;
  roles: string[];
};

export type UserDetails = PlatformUser & {
  createdAt: number;
  /** When a lock ends, if it does so by itself. */
  lockedUntil?: number;
  password: 'set' | 'to-change' | 'none';
  factors: FactorKind[];
  /** Null where the store keeps no list. */
  sessions: number | null;
  tenants: (TenantSummary & { isSuspended: boolean })[];
};

export function userPath(id: string): string {
  return `${PLATFORM.users}/${encodeURIComponent(id)}`;
}
