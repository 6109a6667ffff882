import { describe, expect, it } from 'vitest';
import { administered, createOperator, grants, policyOf, roleOf, save } from '@/test/console';
import { actorIn, newEmail, setRoles, unique } from '@/test/factories';
import { outcomes, whileCommitting } from '@/test/helpers';
import { engine } from '../access/engine';
import { lockSharedRules } from '../access/store/locks';
import { prismaStore } from '../access/store/prisma';
import { listVersions } from '../console/history';
import { db } from '../database/client';
import { withIdempotencyKey } from '../idempotency/once';
import { inviteMember } from '../tenants/invitations';
import { saveAsOperator } from './operator-save';

const clerk = roleOf('clerk', grants('member', 'read'));
const brokenClerk = roleOf('clerk', grants('member', 'fly'));
const denying = (action, resource) =>
  policyOf('rule', { actions: [action], resources: [resource] });

/** Give an id to delete it. */
const draft = (kind, given) => ({
  kind,
  id: given.id ?? given,
  definition: given.id ? given : null,
  basis: 'any',
});

/** A tenant, with ways to store what is not valid in it and to mend that as an operator. */
async function mendable() {
  const [team, operator] = [await administered(), await createOperator()];
  const { slug: scope } = team.tenant;
  return {
    ...team,
    operator,
    mend: (...change) => saveAsOperator(operator, team.tenant, draft(...change)),
    async plant(kind, definition) {
      await prismaStore().change(scope, (writer) => writer.put(kind, { ...definition, scope }));
      await engine.invalidate(scope);
    },
  };
}

describe('mending a tenant', () => {
  it('may not lock its admins out', async () => {
    const { tenant, admin, plant, mend } = await mendable();
    await plant('policies', denying('fly', 'policy'));
    expect(await outcomes([mend('policies', denying('edit', 'policy'))])).toEqual(['last_admin']);
    await mend('policies', denying('read', 'auditLog'));
    expect((await actorIn(tenant, admin)).can('edit', 'policy')).toBe(true);
  });

  it('may not turn a role of its only admin into one that denies', async () => {
    const { tenant, admin, plant, mend } = await mendable();
    await plant('roles', brokenClerk);
    await setRoles(tenant, admin, ['admin', 'clerk']);
    const denier = roleOf('clerk', [{ action: 'edit', resource: 'role', effect: 'deny' }]);
    expect(await outcomes([mend('roles', denier)])).toEqual(['last_admin']);
  });

  it('works where it has no admin', async () => {
    const { tenant, admin, plant, mend } = await mendable();
    await plant('roles', brokenClerk);
    await setRoles(tenant, admin, []);
    await mend('roles', clerk);
    expect(await engine.admin.getRole('clerk', { scope: tenant.slug })).toMatchObject(clerk);
  });

  it('goes one definition at a time, however malformed the others are', async () => {
    const { tenant, admin, plant, mend } = await mendable();
    await plant('roles', brokenClerk);
    await plant('roles', { id: 'shapeless' });
    await plant('policies', { id: 'shapeless' });
    await mend('roles', clerk);
    await mend('roles', 'shapeless');
    await mend('policies', 'shapeless');
    expect((await actorIn(tenant, admin)).can('edit', 'role')).toBe(true);
    const where = { tenantId: tenant.id, definitionId: 'shapeless' };
    expect(await db().revision.count({ where })).toBe(0);
  });

  it('is in its history and its log as any other save is', async () => {
    const { tenant, actor, operator, plant, mend } = await mendable();
    await plant('roles', brokenClerk);
    await mend('roles', clerk);
    expect((await listVersions(actor, 'roles', 'clerk')).versions).toMatchObject([
      { number: 2, definition: clerk, author: operator.user.name },
      { number: 1, definition: brokenClerk, author: null },
    ]);
    const events = await db().auditEvent.findMany({ where: { tenantId: tenant.id } });
    expect(events.map(({ details }) => details)).toEqual([
      { id: 'clerk', name: 'clerk', version: 2, before: brokenClerk, after: clerk },
    ]);
  });

  it('takes a deleted role out of open invitations', async () => {
    const { actor, plant, mend } = await mendable();
    await save(actor, 'roles', clerk);
    const { id } = await inviteMember(actor, { email: newEmail(), roles: ['clerk'] });
    await plant('roles', brokenClerk);
    await mend('roles', 'clerk');
    expect((await db().invitation.findUnique({ where: { id } })).roles).toEqual([]);
  });

  it('refuses a broken definition that is sent back unchanged', async () => {
    const { plant, mend } = await mendable();
    await plant('roles', brokenClerk);
    expect(await outcomes([mend('roles', brokenClerk)])).toEqual(['invalid_input']);
  });
});

describe('a shared role', () => {
  async function shared() {
    const [operator, role] = [await createOperator(), roleOf(`shared-${unique()}`)];
    const send = (given = role) => saveAsOperator(operator, undefined, draft('roles', given));
    return { operator, role, send };
  }

  it('that is saved unchanged makes no instance read its rules again', async () => {
    const { send } = await shared();
    await send();
    const before = await prismaStore().versions(undefined);
    await send();
    expect(await prismaStore().versions(undefined)).toEqual(before);
  });

  it('cannot be deleted in a tenant, and nobody there is told that it was', async () => {
    const [{ role, send }, { actor, mend }] = [await shared(), await mendable()];
    await send();
    for (const remove of [() => save(actor, 'roles', role.id), () => mend('roles', role.id)])
      expect(await outcomes([remove()])).toEqual(['not_found']);
    expect(await engine.admin.getRole(role.id)).toEqual(role);
  });

  it('cannot be deleted if it is built in, or there is none', async () => {
    const { send } = await shared();
    expect(await outcomes([send('admin')])).toEqual(['invalid_input']);
    expect(await outcomes([send('nothing'), send('\0')])).toEqual(['not_found', 'not_found']);
  });

  it('gives no first answer to an operator who lost the role while their repeat waited', async () => {
    const { operator, send } = await shared();
    const request = () => withIdempotencyKey('key', async () => 'same', send);
    await request();
    const demote = async (tx) => {
      await lockSharedRules(tx, 'alone');
      await tx.platformRole.deleteMany({ where: { userId: operator.user.id } });
    };
    expect(await whileCommitting(demote, request)).toBe('forbidden');
  });
});
