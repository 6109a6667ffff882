import { describe, expect, it } from 'vitest';
import { administered, createOperator, roleOf, save } from '@/test/console';
import { withDeadlocks } from '@/test/deadlocks';
import { createTenant, createUser, newEmail, unique } from '@/test/factories';
import { subjectsTo } from '@/test/flows';
import { tokensFor } from '@/test/helpers';
import { clientWith } from '@/test/routes';
import { operatorDesk } from '../admin/operator-desk';
import { listVersions } from '../console/history';
import { db } from '../database/client';
import { createApp } from '../oauth/apps';
import { importUsers } from '../platform/import';
import { deleteTenant } from '../platform/tenants';
import { forcePasswordReset } from '../platform/users';
import { inviteMember } from '../tenants/invitations';
import { createLocation } from '../tenants/locations';
import { engine } from './engine';

const logged = (type, { user }) => db().auditEvent.count({ where: { type, actorId: user.id } });

/** The work must get as far as its audit event twice, succeed, and leave one such event. */
async function retried(type, caller, work) {
  const { result, error, tries } = await withDeadlocks(type, work);
  expect({ error, tries, events: await logged(type, caller) }).toEqual({ tries: 2, events: 1 });
  return result;
}

describe('after a deadlock, it takes effect once and is logged once:', () => {
  it('a write in a tenant, with its mail', async () => {
    const [{ actor }, email] = [await administered(), newEmail()];
    const { id } = await retried('invitation.created', actor, () => inviteMember(actor, { email }));
    expect(await db().invitation.findMany({ where: { email } })).toMatchObject([{ id }]);
    expect(await subjectsTo(email)).toHaveLength(1);
  });

  it('a change of access', async () => {
    const { actor, tenant } = await administered();
    const made = await retried('location.created', actor, () =>
      createLocation(actor, { name: 'Depot' }),
    );
    expect(await db().location.findMany({ where: { tenantId: tenant.id } })).toMatchObject([made]);
  });

  it('a role, with one version', async () => {
    const { actor, tenant } = await administered();
    await retried('role.saved', actor, () => save(actor, 'roles', roleOf('clerk')));
    expect((await listVersions(actor, 'roles', 'clerk')).versions).toHaveLength(1);
    const { roles } = await engine.admin.viewDefinitions({ scope: tenant.slug });
    expect(roles.filter(({ id }) => id === 'clerk')).toHaveLength(1);
  });

  it('a request with an idempotency key, whose repeat gets the same answer', async () => {
    const { actor, admin, tenant } = await administered();
    const send = clientWith((await tokensFor(admin)).accessToken, `/api/t/${tenant.slug}`);
    const draft = { kind: 'roles', id: 'clerk', basis: '', definition: roleOf('clerk') };
    const request = () => send('POST /drafts/save', draft, { 'idempotency-key': tenant.id });
    const { status, body } = await retried('role.saved', actor, request);
    expect(status).toBe(200);
    expect(await request()).toMatchObject({ status, body });
  });

  it('an operator’s change', async () => {
    const [operator, name] = [await createOperator(), unique()];
    const { id } = await retried('app.saved', operator, () =>
      createApp(operator, { name, redirectUris: [], scopes: [] }),
    );
    expect(await db().app.findMany({ where: { name } })).toMatchObject([{ id }]);
  });

  it('an operator’s change to an account, with its mail', async () => {
    const [operator, { id, email, stamp }] = [await createOperator(), await createUser()];
    await retried('password.reset-forced', operator, () => forcePasswordReset(operator, id));
    expect(await db().user.findUnique({ where: { id } })).toMatchObject({
      mustChangePassword: true,
      stamp: stamp + 1,
    });
    expect(await subjectsTo(email)).toHaveLength(1);
  });

  it('a role that all tenants share', async () => {
    const [operator, id] = [await createOperator(), `shared-${unique()}`];
    const desk = await operatorDesk(operator);
    await retried('role.saved', operator, () =>
      desk.save({ kind: 'roles', id, definition: roleOf(id), basis: 'any' }),
    );
    expect(await engine.admin.getRole(id)).toEqual(roleOf(id));
  });

  it('the deletion of a tenant', async () => {
    const [operator, { slug }] = [await createOperator(), await createTenant()];
    await retried('tenant.deleted', operator, () => deleteTenant(operator, slug, slug));
    expect(await db().tenant.count({ where: { slug } })).toBe(0);
  });

  it('an import of accounts', async () => {
    const [operator, email] = [await createOperator(), newEmail()];
    const { rows } = await retried('accounts.imported', operator, () =>
      importUsers(operator, Buffer.from(`email,name\n${email},Ada`), {}),
    );
    expect(rows).toMatchObject([{ email, outcome: 'add' }]);
    expect(await db().user.count({ where: { email } })).toBe(1);
    expect(await logged('account.created', operator)).toBe(1);
  });
});

it('gives up after five deadlocks, and says that nothing was saved', async () => {
  const { actor, tenant } = await administered();
  const ended = await withDeadlocks(
    'location.created',
    () => createLocation(actor, { name: 'Depot' }),
    6,
  );
  expect(ended).toMatchObject({
    tries: 5,
    error: { code: 'conflict', message: expect.stringContaining('Nothing was saved') },
  });
  expect(await db().location.count({ where: { tenantId: tenant.id } })).toBe(0);
  expect(await logged('location.created', actor)).toBe(0);
});
