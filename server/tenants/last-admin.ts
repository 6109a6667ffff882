import {
  type Authz,
  type Condition,
  coversAction,
  coversResource,
  type Policy,
  type Role,
} from '@/lib/authz';
import type { Tenant } from '../access/actor';
import type { Ability } from '../access/catalog';
import { denyingRoles, type TenantRules } from '../access/delegation';
import { engine } from '../access/engine';
import { securityOf } from '../access/enter';
import { readsEnvironment } from '../access/mentions';
import { ADMIN } from '../access/roles';
import { lockAccess, lockSubject } from '../access/store/locks';
import { inForce, loadSubject } from '../access/store/subject';
import type { Transaction } from '../database/client';
import { steppingAside } from '../database/stepping-aside';
import { Problem } from '../problem';
import { tenantsAtRisk } from './at-risk';
import { rulesOf } from './rules';

/** With these, an admin can undo anything else. */
const ESSENTIAL: readonly Ability[] = [
  { action: 'read', resource: 'policy' },
  { action: 'edit', resource: 'policy' },
  { action: 'read', resource: 'role' },
  { action: 'edit', resource: 'role' },
  { action: 'assign', resource: 'role' },
  { action: 'read', resource: 'member' },
];

const LEAVE_ADMINS_FREE =
  'A policy must leave admins free to manage members, roles and policies, at any time and from any address.';

const MAX_EXAMINED = 200;

/** Text has no order, so this is unknown for everyone. */
const UNKNOWN: Condition = { field: 'subject.id', operator: 'gt', value: 0 };

/**
 * Someone must be able to administer the tenant for good: at any time, from any address, and
 * whichever of their roles end. Call it after the change, under `lockAccess`.
 */
export async function requireAnAdmin(
  tx: Transaction,
  tenant: Tenant,
  rules: TenantRules,
): Promise<void> {
  const fault = await whyNoAdmin(tx, tenant, rules);
  if (fault) throw new Problem('last_admin', fault);
}

/** `after` is for a change to the rules themselves. */
type Kept = { tx: Transaction; tenant: Tenant; rules: TenantRules; after?: TenantRules };

/** For a change that only might cost the last admin. A tenant that has none can still be mended. */
export async function keepingAnAdmin<Result>(
  { tx, tenant, rules, after = rules }: Kept,
  change: () => Promise<Result>,
): Promise<Result> {
  const hadOne = !(await whyNoAdmin(tx, tenant, rules));
  const result = await change();
  if (hadOne) await requireAnAdmin(tx, tenant, after);
  return result;
}

/** The same for a change to an account, in each tenant where it is an admin. */
export async function keepingTheirTenants<Result>(
  tx: Transaction,
  userId: string,
  change: () => Promise<Result>,
): Promise<Result> {
  const kept: [Tenant, TenantRules][] = [];
  for (const tenant of await steppingAside(tx, () => lockTheirTenants(tx, userId))) {
    const rules = await rulesOf(tx, tenant);
    if (!(await whyNoAdmin(tx, tenant, rules))) kept.push([tenant, rules]);
  }
  const result = await change();
  for (const [tenant, rules] of kept) await requireAnAdmin(tx, tenant, rules);
  return result;
}

/** By slug, which is the order in which their locks are taken. */
export function tenantsAdministeredBy(tx: Transaction, userId: string): Promise<Tenant[]> {
  return tx.tenant.findMany({
    where: { memberships: { some: { userId, assignments: { some: { roleId: ADMIN } } } } },
    select: { id: true, slug: true, name: true },
    orderBy: { slug: 'asc' },
  });
}

/** Those where the user is an admin. Until `tx` ends, they become one nowhere else. */
async function lockTheirTenants(tx: Transaction, userId: string): Promise<Tenant[]> {
  const locked = new Set<string>();
  const lockEach = async (): Promise<Tenant[]> => {
    const tenants = await tenantsAdministeredBy(tx, userId);
    for (const { id, slug } of tenants) {
      if (!locked.has(id)) await lockAccess(tx, slug);
      locked.add(id);
    }
    return tenants;
  };
  await lockSubject(tx, userId);
  await lockEach();
  // A new assignment refers to its membership, so it waits for this, or has been committed by now.
  await tx.$executeRaw`SELECT FROM "Membership" WHERE "userId" = ${userId} FOR UPDATE`;
  return lockEach();
}

/** For a policy that every tenant gets. It is tried on an admin with no other role or attribute. */
export function requireAdminsFree(policy: Policy, roles: readonly Role[]): void {
  if (!couldLockOut(policy)) return;
  const authz = engine.assuming({ roles, policies: [inAnyEnvironment(policy)] });
  const access = authz.for({ id: ADMIN, roles: [ADMIN] });
  if (ESSENTIAL.every(({ action, resource }) => access.can(action, resource))) return;
  throw new Problem('last_admin', `With this, admins could be shut out. ${LEAVE_ADMINS_FREE}`);
}

/** For a role that every tenant has, as it changes from `before` to what `shared` holds. */
export async function requireAdminsKept(
  tx: Transaction,
  before: Role,
  shared: readonly Role[],
  tenantIds?: readonly string[],
): Promise<void> {
  const after = shared.find(({ id }) => id === before.id) ?? before;
  for await (const tenant of tenantsAtRisk(tx, before.id, shared, tenantIds)) {
    const rules = await rulesOf(tx, tenant);
    const faultWith = (role: Role): Promise<string | undefined> => {
      const roles = rules.roles.map((one) => (one.id === role.id ? role : one));
      return whyNoAdmin(tx, tenant, { ...rules, roles });
    };
    const fault = await faultWith(after).catch(unlessDeleted);
    if (fault && !(await faultWith(before).catch(unlessDeleted)))
      throw new Problem('last_admin', fault);
  }
}

/** Nothing holds a tenant during a survey. */
function unlessDeleted(error: unknown): undefined {
  if (error instanceof Problem && error.code === 'not_found') return undefined;
  throw error;
}

/** `without` is a user who is to count as gone. */
export async function whyNoAdmin(
  tx: Transaction,
  tenant: Tenant,
  rules: TenantRules,
  { without }: { without?: string } = {},
): Promise<string | undefined> {
  const threats = rules.policies.filter(couldLockOut);
  const admins = await lastingAdmins(tx, tenant, rules, {
    take: threats.length > 0 ? MAX_EXAMINED : 1,
    without,
  });
  if (admins.length === 0)
    return `${tenant.name} needs at least one admin who can enter it, and whose role has no end date. Make someone else an admin first.`;
  if (threats.length === 0) return undefined;

  const authz = engine.assuming({ ...rules, policies: threats.map(inAnyEnvironment) });
  for (const id of admins) if (await alwaysAdministers(tx, authz, tenant, id)) return undefined;
  return `With this, nobody could always administer ${tenant.name}. ${LEAVE_ADMINS_FREE}`;
}

export async function lastingAdmins(
  tx: Transaction,
  { id: tenantId }: Tenant,
  rules: TenantRules,
  { take, userId, without }: { take?: number; userId?: string; without?: string },
): Promise<string[]> {
  const denying = { roleId: { in: denyingRoles(rules) } };
  const { emailDomains } = await securityOf(tx, tenantId);
  const mayEnter = emailDomains.length > 0 && {
    emailProvenAt: { not: null },
    OR: emailDomains.map((domain) => ({ email: { endsWith: `@${domain}` } })),
  };
  const rows = await tx.roleAssignment.findMany({
    where: {
      ...{ tenantId, userId, roleId: ADMIN, location: null, endsAt: null },
      membership: {
        status: 'active',
        ...(without && { userId: { not: without } }),
        user: { status: 'active', platformRoles: { none: denying }, ...mayEnter },
        assignments: { none: { ...denying, ...inForce() } },
      },
    },
    select: { userId: true },
    take,
  });
  return rows.map((row) => row.userId);
}

async function alwaysAdministers(
  tx: Transaction,
  authz: Authz,
  { id: tenantId, slug: scope }: Tenant,
  userId: string,
): Promise<boolean> {
  const now = new Date();
  const endings = await tx.roleAssignment.groupBy({
    by: ['endsAt'],
    where: { tenantId, userId, endsAt: { gt: now } },
  });
  for (const at of [now, ...endings.flatMap(({ endsAt }) => endsAt ?? [])]) {
    const subject = await loadSubject(tx, userId, scope, at);
    const access = subject && authz.for(subject, { scope });
    if (!ESSENTIAL.every(({ action, resource }) => access?.can(action, resource))) return false;
  }
  return true;
}

function couldLockOut({ otherwise, rules }: Policy): boolean {
  return (
    otherwise === 'deny' ||
    rules.some(
      ({ effect, actions, resources }) =>
        effect === 'deny' &&
        ESSENTIAL.some(
          ({ action, resource }) =>
            actions.some((one) => coversAction(one, action)) &&
            resources.some((one) => coversResource(one, resource)),
        ),
    )
  );
}

function inAnyEnvironment(policy: Policy): Policy {
  const rules = policy.rules.map(({ conditions, ...rule }) => ({
    ...rule,
    conditions: conditions && blind(conditions),
  }));
  return { ...policy, rules };
}

function blind(condition: Condition): Condition {
  if ('all' in condition) return { all: condition.all.map(blind) };
  if ('any' in condition) return { any: condition.any.map(blind) };
  if ('none' in condition) return { none: condition.none.map(blind) };
  if ('custom' in condition) return UNKNOWN;
  return readsEnvironment(condition) ? UNKNOWN : condition;
}
