import { describe, expect, it, vi } from 'vitest';
import { administered, createOperator, grants, roleOf, save } from '@/test/console';
import { addMember, rolesOf, unique } from '@/test/factories';
import { outcomes, whileCommitting } from '@/test/helpers';
import { operatorDesk } from '../../admin/operator-desk';
import { db, transaction } from '../../database/client';
import { startImpersonation } from '../../platform/impersonation';
import { setGlobalRole } from '../../platform/roles';
import { deleteTenant } from '../../platform/tenants';
import { setUserStatus } from '../../platform/users';
import { assignRole } from '../../tenants/assignments';
import { enterTenant } from '../enter';
import { writing } from '../writing';
import { holdAccess, lockAccess } from './locks';

const waiters = (event = '%') => db().$queryRaw`
  SELECT FROM pg_stat_activity
  WHERE datname = current_database() AND wait_event_type = 'Lock' AND wait_event LIKE ${event}`;

/** Runs `meanwhile` while `work` is stuck behind `obstacle`. Gives how `work` then ends. */
async function during(obstacle, work, meanwhile) {
  const { ending } = await transaction(async (tx) => {
    await obstacle(tx);
    const pending = outcomes([work()]);
    await vi.waitUntil(async () => (await waiters()).length > 0, { timeout: 10_000, interval: 5 });
    await meanwhile(tx);
    return { ending: pending };
  });
  return (await ending)[0];
}

/** A write and a change of access, which both take the tenant's locks. */
async function workIn({ actor, viewer }) {
  await writing(actor, async () => {});
  expect(await assignRole(actor, viewer.id, 'author')).toBe(true);
}

async function saveShared(operator, id, definition) {
  return (await operatorDesk(operator)).save({ kind: 'roles', id, definition, basis: 'any' });
}

describe('another tenant goes on working', () => {
  it('while an operator deletes a tenant, and so do the operators', async () => {
    const [doomed, other, operator] = [
      await administered(),
      await administered(),
      await createOperator(),
    ];
    const { slug, id } = doomed.tenant;
    const ended = await during(
      (tx) => tx.$executeRaw`SELECT FROM "Membership" WHERE "tenantId" = ${id} FOR UPDATE`,
      () => deleteTenant(operator, slug, slug),
      async () => {
        await workIn(other);
        const caller = { ...operator, session: { id: unique(), claims: {} } };
        await startImpersonation(caller, other.viewer.id, { reason: 'Support', minutes: 1 });
      },
    );
    expect([ended, await db().tenant.count({ where: { id } })]).toEqual(['ok', 0]);
  });

  it('while an operator’s change to a user waits for that user’s tenant', async () => {
    const [busy, other, operator] = [
      await administered(),
      await administered(),
      await createOperator(),
    ];
    const admin = await addMember(busy.tenant, ['admin']);
    const ended = await during(
      (tx) => holdAccess(tx, busy.tenant.slug),
      () => setUserStatus(operator, admin.id, 'disabled'),
      () => workIn(other),
    );
    expect(ended).toBe('ok');
  });

  it('while that user, its admin, is also in a tenant that is being deleted', async () => {
    const [doomed, other, operator] = [
      await administered(),
      await administered(),
      await createOperator(),
    ];
    const user = await addMember(doomed.tenant, [], {
      user: await addMember(other.tenant, ['admin']),
    });
    const ended = await during(
      (tx) => tx.tenant.delete({ where: { id: doomed.tenant.id } }),
      () => setUserStatus(operator, user.id, 'disabled'),
      () => workIn(other),
    );
    expect(ended).toBe('ok');
  });

  it('while a shared role waits for a third tenant’s long write', async () => {
    const [busy, other, operator] = [
      await administered(),
      await administered(),
      await createOperator(),
    ];
    const id = `shared-${unique()}`;
    const ended = await during(
      (tx) => holdAccess(tx, busy.tenant.slug),
      () => saveShared(operator, id, roleOf(id)),
      () => workIn(other),
    );
    expect(ended).toBe('ok');
  });
});

describe('a shared role is checked again in a tenant that changed while it was being saved', () => {
  /** Makes `change` after the save has checked every tenant, and before it holds them. */
  async function racing(prepare, change, definitionFor) {
    const [team, operator, id] = [
      await administered(),
      await createOperator(),
      `shared-${unique()}`,
    ];
    await saveShared(operator, id, roleOf(id));
    await prepare(team, id);
    return during(
      (tx) => holdAccess(tx, 'elsewhere'),
      () => saveShared(operator, id, definitionFor(id)),
      () => change(team, id),
    );
  }

  it('when a role has begun to inherit it', async () => {
    const ended = await racing(
      ({ actor }) => save(actor, 'roles', roleOf('earlier')),
      ({ actor }, id) => save(actor, 'roles', roleOf('heir', [], { inherits: [id] })),
      () => null,
    );
    expect(ended).toBe('invalid_input');
  });

  it('when the last admin has begun to hold it', async () => {
    const ended = await racing(
      async () => {},
      ({ actor, admin }, id) => assignRole(actor, admin.id, id),
      (id) => roleOf(id, [{ ...grants('role', 'assign')[0], effect: 'deny' }]),
    );
    expect(ended).toBe('last_admin');
  });
});

it('lets no operator finish a shared save after they have lost the role', async () => {
  const [operator, other, id] = [
    await createOperator(),
    await createOperator(),
    `shared-${unique()}`,
  ];
  const ended = await during(
    (tx) => holdAccess(tx, 'elsewhere'),
    () => saveShared(operator, id, roleOf(id)),
    () => setGlobalRole(other, operator.user.id, 'operator', false),
  );
  expect(ended).toBe('forbidden');
});

it('holds an operator’s role still during their write in a tenant', async () => {
  const [{ tenant }, operator, other] = [
    await administered(),
    await createOperator(),
    await createOperator(),
  ];
  const actor = await enterTenant(operator, tenant.slug);
  const { revoking } = await writing(actor, async () => {
    const pending = setGlobalRole(other, operator.user.id, 'operator', false);
    await vi.waitUntil(async () => (await waiters('advisory')).length > 0, 10_000);
    return { revoking: pending };
  });
  expect(await revoking).toBe(true);
});

it('does not disable a user who is just becoming a tenant’s only admin', async () => {
  const [{ tenant, admin, viewer }, operator] = [await administered(), await createOperator()];
  const handOver = async (tx) => {
    await lockAccess(tx, tenant.slug);
    await tx.roleAssignment.create({
      data: { tenantId: tenant.id, userId: viewer.id, roleId: 'admin' },
    });
    await tx.roleAssignment.deleteMany({ where: { userId: admin.id } });
  };
  expect(
    await whileCommitting(handOver, () => setUserStatus(operator, viewer.id, 'disabled')),
  ).toBe('last_admin');
  expect(await rolesOf(tenant, viewer)).toEqual(['admin', 'viewer']);
});
