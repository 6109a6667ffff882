import { randomInt } from 'node:crypto';
import { db } from '@/server/database/client';
import { totpKeys } from '@/server/factors/totp';
import * as kit from './kit/records';
import { createTenant, createUser } from './kit/records';

// What kit/records.ts has, and more that takes the fixture product's roles and `department` for granted.

export {
  actorIn,
  assignAt,
  createTenant,
  createUser,
  newClient,
  newEmail,
  PASSWORD,
  unique,
} from './kit/records';

export const TOTP_KEY = 'ORSXG5BAORXXI4BANNSXSIDGN5ZCAYLM';

/** In an area code that no carrier has. */
export const newPhone = () => `+1555${randomInt(2_000_000, 10_000_000)}`;

/** A user with these factors. Their codes go to `email` and `sms`, and their app has `TOTP_KEY`. */
export async function withFactors(...kinds) {
  const user = { ...(await createUser()), sms: newPhone() };
  for (const kind of kinds) {
    const data =
      kind === 'totp' ? { sealed: await totpKeys.seal(TOTP_KEY) } : { label: user[kind] };
    await db().factor.create({ data: { userId: user.id, kind, ...data } });
  }
  return user;
}

export function addMember(tenant, roles, { department = 'Sales', ...member } = {}) {
  return kit.addMember(tenant, roles, { attributes: { department }, ...member });
}

export function actorWith(tenant, permissions) {
  return kit.actorWith(tenant, permissions, { attributes: { department: 'Sales' } });
}

/** A tenant with one member in each role, all in Sales. Most tests start here, so it writes in bulk. */
export async function createTeam(name) {
  const tenant = await createTenant(name);
  const people = {};
  for (const title of ['Admin', 'Editor', 'Author', 'Viewer'])
    people[title.toLowerCase()] = await createUser({ name: `The ${title}` });

  const each = (columnsOf) => ({
    data: Object.entries(people).map(([roleId, { id: userId }]) => ({
      ...{ tenantId: tenant.id, userId },
      ...columnsOf(roleId),
    })),
  });
  await db().membership.createMany(each(() => ({ attributes: { department: 'Sales' } })));
  await db().roleAssignment.createMany(each((roleId) => ({ roleId })));
  return { tenant, ...people };
}

/** Changes roles behind the app's back, as another admin would from elsewhere. */
export async function setRoles(tenant, user, roles) {
  const where = { tenantId: tenant.id, userId: user.id };
  await db().roleAssignment.deleteMany({ where });
  await db().roleAssignment.createMany({ data: roles.map((roleId) => ({ ...where, roleId })) });
}

export async function rolesOf(tenant, user) {
  const where = { tenantId: tenant.id, userId: user.id };
  const rows = await db().roleAssignment.findMany({ where, orderBy: { roleId: 'asc' } });
  return rows.map(({ roleId }) => roleId);
}
