import { randomBytes, randomUUID } from 'node:crypto';
import type { Permission } from '@/lib/authz';
import type { Actor } from '@/server/access/actor';
import { engine } from '@/server/access/engine';
import { enterTenant } from '@/server/access/enter';
import { hashPassword } from '@/server/accounts/passwords';
import type { Client } from '@/server/client';
import { db } from '@/server/database/client';
import type { Prisma, Tenant, User } from '@/server/database/generated/client';

// This folder assumes no role, attribute or sign-in step. Playwright loads this file too.

export const PASSWORD = 'lantern pebble orchard tide';

let passwordHash: Promise<string> | undefined;

export const unique = (): string => randomUUID().slice(0, 8);

export const newEmail = (): string => `${unique()}@example.test`;

/** A client with an address of its own, so that tests share no rate limit. Never connected to. */
export function newClient(): Client {
  const [high, low] = [randomBytes(2), randomBytes(2)].map((bytes) => bytes.toString('hex'));
  const address = new URL(`http://[2001:db8:${high}:${low}::1]`).hostname.slice(1, -1);
  return { address, userAgent: null };
}

export async function createUser(data: Partial<Prisma.UserCreateInput> = {}): Promise<User> {
  passwordHash ??= hashPassword(PASSWORD);
  const id = unique();
  const defaults = { email: `${id}@example.test`, emailProvenAt: new Date(), name: `User ${id}` };
  return db().user.create({ data: { ...defaults, passwordHash: await passwordHash, ...data } });
}

export function createTenant(name = 'Example'): Promise<Tenant> {
  return db().tenant.create({ data: { slug: `tenant-${unique()}`, name } });
}

export type NewMember = {
  /** By default a new one, with `name`. */
  user?: User;
  name?: string;
  attributes?: Prisma.InputJsonObject;
};

/** Writes the rows directly, so it sends no mail, runs no hook and records no event. */
export async function addMember(
  tenant: Tenant,
  roles: readonly string[],
  { user, name, attributes = {} }: NewMember = {},
): Promise<User> {
  const member = user ?? (await createUser(name ? { name } : {}));
  const key = { tenantId: tenant.id, userId: member.id };
  await db().membership.create({ data: { ...key, attributes } });
  for (const roleId of roles) await db().roleAssignment.create({ data: { ...key, roleId } });
  return member;
}

export async function assignAt(
  tenant: Tenant,
  user: User,
  role: string,
  location: string,
): Promise<void> {
  await engine.admin.assignRole(user.id, role, { scope: tenant.slug, location });
}

export function actorIn(tenant: Tenant, user: User): Promise<Actor> {
  return enterTenant({ user, client: newClient() }, tenant.slug);
}

/** The actor for a new member whose one role has these permissions. */
export async function actorWith(
  tenant: Tenant,
  permissions: readonly Permission[],
  member?: NewMember,
): Promise<Actor> {
  const id = `role-${unique()}`;
  await engine.admin.saveRole({ id, scope: tenant.slug, permissions });
  return actorIn(tenant, await addMember(tenant, [id], member));
}
