import { describe, expect, it } from 'vitest';
import { DAY } from '@/test/credentials/stores';
import {
  actorIn,
  actorWith,
  addMember,
  createTeam,
  createTenant,
  createUser,
  newClient,
  rolesOf,
  setRoles,
} from '@/test/factories';
import {
  breakAudit,
  everythingStored,
  outcomes,
  passSeconds,
  whileCommitting,
} from '@/test/helpers';
import { engine } from '../access/engine';
import { enterTenant } from '../access/enter';
import { tenantPermissions } from '../access/permission-maps';
import { db } from '../database/client';
import { assignRole } from '../tenants/assignments';
import { listMembers } from '../tenants/members';
import { createApiKey, listApiKeys, revokeApiKey } from './keys';
import { validateApiKey } from './validate';

const READ = ['read:member'];

const visitorOf = ({ secret }) => validateApiKey(secret, newClient());
const enterWith = async (key, tenant) => enterTenant(await visitorOf(key), tenant.slug);
const granted = (actor) =>
  Object.entries(tenantPermissions(actor)).flatMap(([name, may]) =>
    may ? name.replace(`${actor.tenant.slug}:`, '') : [],
  );

async function teamWithKey(permissions = READ, more = {}) {
  const team = await createTeam();
  const actor = await actorIn(team.tenant, team.admin);
  return { ...team, actor, key: await createApiKey(actor, { name: 'Job', permissions, ...more }) };
}

describe('a key', () => {
  it('is shown once, and then known only by its prefix', async () => {
    const {
      actor,
      key: { secret, ...summary },
    } = await teamWithKey();
    expect(secret).toMatch(new RegExp(`^${summary.prefix}_[\\w-]{43}$`));
    expect((await listApiKeys(actor, {})).items).toEqual([summary]);
    expect(await everythingStored()).not.toContain(secret.slice(-43));

    const { hash } = await db().apiKey.findUnique({ where: { id: summary.id } });
    for (const guess of [hash, summary.prefix, `${summary.prefix}_${hash}`]) {
      expect(await visitorOf({ secret: guess })).toBeNull();
    }
  });

  it('notes its last use once a minute, and expires', async () => {
    passSeconds(0);
    const { actor, key } = await teamWithKey(READ, { expiresInDays: 2 });
    const start = Date.now();
    const lastUseAfter = async (seconds) => {
      passSeconds(seconds);
      await visitorOf(key);
      return ((await listApiKeys(actor, {})).items[0].lastUsedAt - start) / 1000;
    };
    expect(key.lastUsedAt).toBeNull();
    expect([await lastUseAfter(0), await lastUseAfter(59), await lastUseAfter(1)]).toEqual([
      0, 0, 60,
    ]);

    passSeconds(2 * DAY - 61);
    expect(await visitorOf(key)).not.toBeNull();
    passSeconds(1);
    expect(await visitorOf(key)).toBeNull();
  });

  it('has only what it was given, and of that only what its maker still has', async () => {
    const { tenant, admin, key } = await teamWithKey(['read:member', 'assign:role']);
    expect(granted(await enterWith(key, tenant))).toEqual(['read:member', 'assign:role']);

    const permissions = [{ action: '*', resource: 'member' }];
    await engine.admin.saveRole({ id: 'clerk', scope: tenant.slug, permissions });
    await setRoles(tenant, admin, ['clerk']);
    expect(granted(await enterWith(key, tenant))).toEqual(['read:member']);
    await setRoles(tenant, admin, []);
    await expect(listMembers(await enterWith(key, tenant), {})).rejects.toMatchObject({
      status: 403,
    });
  });

  it("opens no other tenant, not its maker's and not an operator's", async () => {
    const [{ tenant, admin, key }, other] = [await teamWithKey(), await createTenant()];
    await addMember(other, ['admin'], { user: admin });
    const operator = await createUser({ platformRoles: { create: { roleId: 'operator' } } });
    const operators = await createApiKey(await actorIn(tenant, operator), {
      name: 'Job',
      permissions: READ,
    });

    for (const one of [key, operators]) {
      expect(granted(await enterWith(one, tenant))).toEqual(READ);
      await expect(enterWith(one, other)).rejects.toMatchObject({ status: 404 });
    }
  });

  it('stops while its maker is suspended or disabled, and for good when they leave', async () => {
    const { tenant, admin, key } = await teamWithKey();
    const where = { userId: admin.id };
    await db().membership.updateMany({ where, data: { status: 'suspended' } });
    await expect(enterWith(key, tenant)).rejects.toMatchObject({ status: 404 });
    await db().user.update({ where: { id: admin.id }, data: { status: 'disabled' } });
    expect(await visitorOf(key)).toBeNull();

    await db().user.update({ where: { id: admin.id }, data: { status: 'active' } });
    await db().membership.deleteMany({ where });
    await addMember(tenant, ['admin'], { user: admin });
    expect(await visitorOf(key)).toBeNull();
  });

  it("does not pass from an operator's role to a membership", async () => {
    const tenant = await createTenant();
    const operator = await createUser({ platformRoles: { create: { roleId: 'operator' } } });
    const key = await createApiKey(await actorIn(tenant, operator), {
      name: 'Job',
      permissions: READ,
    });
    await db().platformRole.deleteMany({ where: { userId: operator.id } });
    await addMember(tenant, ['admin'], { user: operator });
    expect(await visitorOf(key)).toBeNull();
  });

  it('hands out no role that allows more than the key does, and is named in the audit log', async () => {
    const { tenant, viewer, key } = await teamWithKey(['read:member', 'assign:role']);
    const permissions = [{ action: 'read', resource: 'member' }];
    await engine.admin.saveRole({ id: 'clerk', scope: tenant.slug, permissions });
    const actor = await enterWith(key, tenant);

    await expect(assignRole(actor, viewer.id, 'admin')).rejects.toMatchObject({ status: 403 });
    await assignRole(actor, viewer.id, 'clerk');
    expect(await rolesOf(tenant, viewer)).toEqual(['clerk', 'viewer']);
    const event = await db().auditEvent.findFirst({
      where: { tenantId: tenant.id, type: 'role.assigned' },
    });
    expect(event.details.byKeyId).toBe(key.id);
  });

  it('cannot make, list or revoke keys', async () => {
    const { tenant, key } = await teamWithKey();
    const actor = await enterWith(key, tenant);
    expect(
      await outcomes([
        createApiKey(actor, { name: 'Heir', permissions: READ }),
        listApiKeys(actor, {}),
        revokeApiKey(actor, key.id),
      ]),
    ).toEqual(['forbidden', 'forbidden', 'not_found']);
  });
});

describe('making one', () => {
  it.each([
    [{ name: ' ' }, 'name'],
    [{ name: 'x'.repeat(101) }, 'name'],
    [{ permissions: [] }, 'permissions'],
    [{ permissions: 'read:member' }, 'permissions'],
    [{ permissions: ['*:member'] }, 'permissions'],
    [{ permissions: ['create:apiKey'] }, 'permissions'],
    [{ expiresInDays: 0 }, 'expiresInDays'],
    [{ expiresInDays: 366 }, 'expiresInDays'],
    [{ expiresInDays: null }, 'expiresInDays'],
  ])('refuses %j, and names the field', async (input, field) => {
    await expect(teamWithKey(READ, input)).rejects.toMatchObject({
      code: 'invalid_input',
      details: { errors: { [field]: expect.any(String) } },
    });
  });

  it('takes the right to, as it stands now, and each permission that the key is to have', async () => {
    const { tenant, admin, editor, actor } = await teamWithKey();
    const input = { name: 'Job', permissions: READ };
    const limited = await actorWith(tenant, [{ action: 'create', resource: 'apiKey' }]);
    await setRoles(tenant, admin, ['viewer']);

    await expect(createApiKey(limited, input)).rejects.toThrow('You do not have "read:member"');
    for (const maker of [actor, await actorIn(tenant, editor)]) {
      await expect(createApiKey(maker, input)).rejects.toMatchObject({ status: 403 });
    }
  });

  it('stops at 1,000 in a tenant, also when several are made at once', async () => {
    const { actor, key } = await teamWithKey();
    const row = await db().apiKey.findUnique({ where: { id: key.id } });
    const copies = Array.from({ length: 998 }, (_, n) => ({
      ...row,
      id: `copy${n}`,
      hash: `${n}`,
    }));
    await db().apiKey.createMany({ data: copies });
    const attempts = [1, 2, 3].map(() => createApiKey(actor, { name: 'Job', permissions: READ }));
    expect(await outcomes(attempts)).toEqual(['conflict', 'conflict', 'ok']);
  });

  it('makes none that it cannot record', async () => {
    const { actor } = await teamWithKey();
    await breakAudit();
    await expect(createApiKey(actor, { name: 'Job', permissions: READ })).rejects.toThrow('broken');
    expect((await listApiKeys(actor, {})).items).toHaveLength(1);
  });
});

describe('revoking one', () => {
  it('counts at once, and is recorded once', async () => {
    const { tenant, actor, key } = await teamWithKey();
    await outcomes([revokeApiKey(actor, key.id), revokeApiKey(actor, key.id)]);
    expect(await visitorOf(key)).toBeNull();
    expect(
      await db().auditEvent.count({ where: { tenantId: tenant.id, type: 'api-key.revoked' } }),
    ).toBe(1);
  });

  it('stops a write that had got past the door', async () => {
    const { tenant, viewer, key } = await teamWithKey(['assign:role']);
    const actor = await enterWith(key, tenant);
    const revoke = (tx) => tx.apiKey.delete({ where: { id: key.id } });
    expect(await whileCommitting(revoke, () => assignRole(actor, viewer.id, 'viewer'))).toBe(
      'unauthenticated',
    );
  });

  it("reaches no other tenant's key, nor one that the role's condition leaves out", async () => {
    const [{ tenant, key }, elsewhere] = [await teamWithKey(), await teamWithKey()];
    const conditions = {
      all: [{ field: 'resource.attributes.makerId', operator: 'eq', value: '$subject.id' }],
    };
    const ownOnly = await actorWith(tenant, [
      { action: '*', resource: 'apiKey', conditions },
      { action: 'read', resource: 'member' },
    ]);
    const own = await createApiKey(ownOnly, { name: 'Own', permissions: READ });
    expect((await listApiKeys(ownOnly, {})).items.map(({ id }) => id)).toEqual([own.id]);

    for (const actor of [ownOnly, elsewhere.actor]) {
      await expect(revokeApiKey(actor, key.id)).rejects.toMatchObject({ status: 404 });
    }
    expect(await visitorOf(key)).not.toBeNull();
  });
});
