import { expect, it } from 'vitest';
import { answer, disconnect, forget, withdraw } from '@/app/account/actions';
import { endOne, endOthers } from '@/app/account/sessions/actions';
import { remove as removeApp } from '@/app/platform/apps/actions';
import { changeUserStatus, endSessions, resetMfa, unlockUser } from '@/app/platform/users/actions';
import { erase } from '@/app/platform/workspaces/actions';
import { deleteTest } from '@/app/t/[tenant]/access/actions';
import { revokeKey } from '@/app/t/[tenant]/api-keys/actions';
import { cancel } from '@/app/t/[tenant]/invitations/actions';
import { changeRole, changeStatus, remove } from '@/app/t/[tenant]/members/actions';
import { jarOf, submit } from '@/test/actions';
import { administered, createOperator } from '@/test/console';
import { createUser, newEmail, unique } from '@/test/factories';
import { configure, signedIn } from '@/test/flows';
import { browserOf, connect, registerApp } from '@/test/oauth';
import { createApiKey } from '../api-keys/keys';
import { listTestCases, saveTestCase } from '../console/test-cases';
import { db } from '../database/client';
import { inviteMember } from '../tenants/invitations';

// A retry may come after its own change, and after others have changed the same thing again.

/** The retry must get the first answer, and leave no event or consent behind. */
async function expectNoSecondEffect(jar, action, fields, meanwhile) {
  const along = { key: unique() };
  const first = await submit(jar, action, fields, along);
  expect(first.failure).toBeUndefined();
  await meanwhile?.();
  const traces = async () => [await db().auditEvent.count(), await db().consentRecord.count()];
  const before = await traces();
  expect(await submit(jar, action, fields, along)).toEqual(first);
  expect(await traces()).toEqual(before);
}

it.each([
  ['giving a role', changeRole, { assign: 'editor' }, { revoke: 'editor' }],
  ['taking a role', changeRole, { revoke: 'viewer' }, { assign: 'viewer' }],
  ['a suspension', changeStatus, { status: 'suspended' }, { status: 'active' }],
])('does not repeat %s that was undone', async (_what, action, fields, undoing) => {
  const { admin, tenant, viewer } = await administered();
  const [jar, whom] = [await jarOf(admin), { tenant: tenant.slug, userId: viewer.id }];
  await expectNoSecondEffect(jar, action, { ...whom, ...fields }, () =>
    submit(jar, action, { ...whom, ...undoing }),
  );
});

it.each([
  ['member', remove, async ({ viewer }) => ({ userId: viewer.id })],
  [
    'invitation',
    cancel,
    async ({ actor }) => ({ id: (await inviteMember(actor, { email: newEmail() })).id }),
  ],
  [
    'API key',
    revokeKey,
    async ({ actor }) => ({
      id: (await createApiKey(actor, { name: 'Job', permissions: ['read:member'] })).id,
    }),
  ],
  [
    'test case',
    deleteTest,
    async ({ actor, viewer }) => {
      await saveTestCase(actor, {
        member: viewer.id,
        action: 'read',
        resource: 'member',
        isAllowed: true,
      });
      return { id: (await listTestCases(actor))[0].id };
    },
  ],
])('does not say that the %s which it removed is missing', async (_what, action, make) => {
  const team = await administered();
  const fields = { tenant: team.tenant.slug, ...(await make(team)) };
  await expectNoSecondEffect(await jarOf(team.admin), action, fields);
});

it('repeats none of an operator’s changes', async () => {
  const jar = await jarOf((await createOperator()).user);
  const [user, { slug }] = [await createUser(), (await administered()).tenant];
  const { id } = user;
  await expectNoSecondEffect(jar, removeApp, { id: (await registerApp()).id });
  await expectNoSecondEffect(jar, erase, { slug, confirmation: slug });
  await expectNoSecondEffect(jar, changeUserStatus, { id, status: 'disabled' }, () =>
    submit(jar, changeUserStatus, { id, status: 'active' }),
  );
  for (const action of [endSessions, resetMfa, unlockUser])
    await expectNoSecondEffect(jar, action, { id }, () => signedIn(user));
});

it('repeats none of a user’s changes to their account', async () => {
  const [browser, app] = [await browserOf(), await registerApp()];
  const { jar, user } = browser;
  await connect(app, browser);
  await expectNoSecondEffect(jar, withdraw, { id: app.id, scope: 'email' });
  await expectNoSecondEffect(jar, disconnect, { id: app.id }, () => connect(app, browser));

  const { session } = await (await signedIn(user)).caller();
  await expectNoSecondEffect(jar, endOne, { id: session.id });
  await expectNoSecondEffect(jar, endOthers, {}, () => signedIn(user));
  const { id } = await db().device.findFirst({ where: { userId: user.id } });
  await expectNoSecondEffect(jar, forget, { id });

  configure({ consents: [{ id: 'news', text: 'Send me news', version: '1' }] });
  await expectNoSecondEffect(jar, answer, { id: 'news', isAccepted: 'true' }, () =>
    submit(jar, answer, { id: 'news', isAccepted: 'false' }),
  );
});
