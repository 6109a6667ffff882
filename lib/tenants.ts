import { withQuery } from './auth/paths';
import type { Plan } from './authz';

export type Tenant = { id: string; slug: string; name: string };

export type TenantSummary = { slug: string; name: string };

export type RoleSummary = { id: string; name: string; description: string; includes: string[] };

export type AccessSummary = {
  roles: RoleSummary[];
  resources: { type: string; actions: { action: string; extent: Plan['kind'] }[] }[];
};

export type Member = {
  /** The user's id. */
  id: string;
  name: string;
  email: string;
  status: 'active' | 'suspended';
  attributes: Readonly<Record<string, unknown>>;
  /** What the tenant's other services call them. */
  externalId: string | null;
  /** As assigned, without what they inherit. */
  roles: string[];
  /** The same with their end dates, and then the first of those held at locations. */
  assignments: Holding[];
};

export type Holding = {
  roleId: string;
  location: { id: string; name: string } | null;
  endsAt: number | null;
};

export type InvitationSummary = {
  id: string;
  email: string;
  roles: string[];
  isMailed: boolean;
  inviter: string;
  expiresAt: number;
};

/** Starts the name of a role's checkbox. */
export const ROLE_FIELD = 'role ';

/** A path inside a tenant, such as `/t/acme/members`. */
export function tenantPath(slug: string, ...segments: string[]): string {
  return `/t/${[slug, ...segments].map(encodeURIComponent).join('/')}`;
}

/** Of the tenant whose page the path leads to. */
export function slugInPath(path: string): string | undefined {
  return /^\/t\/([\w-]+)(?:[/?#]|$)/.exec(path)?.[1];
}

export function apiPath(
  tenant: string,
  path: string,
  query: Record<string, string | undefined> = {},
): string {
  return withQuery(`/api/t/${encodeURIComponent(tenant)}/${path}`, query);
}
