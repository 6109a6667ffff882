import { beforeEach, describe, expect, it } from 'vitest';
import { addAuditorRole, policyOf, save } from '@/test/console';
import {
  actorIn,
  actorWith,
  addMember,
  createTeam,
  createUser,
  newEmail,
  PASSWORD,
  rolesOf,
  setRoles,
  withFactors,
} from '@/test/factories';
import {
  aborted,
  at,
  codeSentTo,
  configure,
  done,
  linkSentTo,
  messagesTo,
  NEW_PASSWORD,
  newBrowser,
  nextTotp,
  signedIn,
} from '@/test/flows';
import { everythingStored, outcomes, passSeconds, whileCommitting } from '@/test/helpers';
import { lockAccess } from '../access/store/locks';
import { db } from '../database/client';
import { cancelInvitation, inviteMember, listInvitations } from '../tenants/invitations';
import { proceed } from './define';

let [team, admin] = [];
beforeEach(async () => {
  team = await createTeam('Invited');
  admin = await actorIn(team.tenant, team.admin);
});

async function invite(email, more = {}, actor = admin) {
  const { id, link } = await inviteMember(actor, { email, roles: ['editor'], ...more });
  return {
    id,
    start: {
      flow: 'invite',
      link: link ? new URL(link).searchParams.get('link') : await linkSentTo(email),
    },
  };
}

const rolesAt = async (email) =>
  rolesOf(team.tenant, (await db().user.findUnique({ where: { email } })) ?? { id: '' });

it('makes an account from a mailed link, with its roles, once', async () => {
  const [email, browser] = [newEmail(), newBrowser()];
  const { start } = await invite(email, { roles: ['editor', 'author'] });
  expect(await everythingStored()).not.toContain(start.link);
  expect(await browser.walk(start)).toMatchObject(
    at('invitation', {
      email,
      invitation: { tenant: 'Invited', inviter: 'The Admin', roles: ['Editor', 'Author'] },
    }),
  );

  await browser.submit();
  expect(await browser.submit({ name: 'Joiner', password: PASSWORD })).toMatchObject({
    ...done,
    redirect: `/t/${team.tenant.slug}`,
  });
  expect([(await browser.caller()).user.name, await rolesAt(email)]).toEqual([
    'Joiner',
    ['author', 'editor'],
  ]);
  expect(await newBrowser().walk(start)).toEqual(aborted('invitation-accepted'));
  expect((await listInvitations(admin, {})).items).toEqual([]);
});

it('makes whoever holds a shared link prove the inbox, before saying if it has an account', async () => {
  for (const [email, next] of [
    [newEmail(), 'set-password'],
    [(await createUser()).email, 'password'],
  ]) {
    const [{ start }, browser] = [await invite(email, { delivery: 'link' }), newBrowser()];
    expect(await messagesTo(email)).toEqual([]);
    expect(await browser.walk(start, {}, { password: PASSWORD })).toMatchObject(at('code'));
    expect(await browser.submit(await codeSentTo(email))).toMatchObject(at(next));
  }
});

it('has an existing user sign in, factor and all, and leaves their password', async () => {
  const [user, browser] = [await withFactors('totp'), newBrowser()];
  const { start } = await invite(user.email);
  expect(await browser.walk(start, {}, { password: NEW_PASSWORD })).toMatchObject(at('password'));
  expect(await browser.submit({ password: PASSWORD })).toMatchObject(at('factor'));
  expect(await rolesAt(user.email)).toEqual([]);

  expect(await browser.submit(await nextTotp())).toMatchObject(done);
  expect(await rolesAt(user.email)).toEqual(['editor']);
  expect((await db().user.findUnique({ where: { id: user.id } })).passwordHash).toBe(
    user.passwordHash,
  );
});

describe('an invitee whose account has no password', () => {
  it.each([
    ['mailed', {}, 'has-account'],
    ['shared', { delivery: 'link' }, undefined],
  ])('signs in by one mailed code, from a %s link', async (_how, delivery, reason) => {
    const [user, browser] = [await createUser({ passwordHash: null }), newBrowser()];
    const { start } = await invite(user.email, delivery);
    const asked = await browser.walk(start, {}, { code: 'wrong' });
    expect([asked.step, asked.data.reason, await rolesAt(user.email)]).toEqual([
      'code',
      reason,
      [],
    ]);

    expect(await browser.submit(await codeSentTo(user.email))).toMatchObject(done);
    expect([(await browser.caller()).user.id, await rolesAt(user.email)]).toEqual([
      user.id,
      ['editor'],
    ]);
  });

  it('still passes a second factor, and not by the same inbox', async () => {
    const [user, browser] = [await withFactors('totp', 'email'), newBrowser()];
    await db().user.update({ where: { id: user.id }, data: { passwordHash: null } });
    await browser.walk((await invite(user.email)).start, {});
    expect(await browser.submit(await codeSentTo(user.email))).toMatchObject(
      at('factor', { method: 'totp' }),
    );
    expect(await browser.submit(await nextTotp())).toMatchObject(done);
  });

  it('is sent to sign in where no mailed code may do that', async () => {
    configure({ signIn: { magicLink: false, recovery: false } });
    const { email } = await createUser({ passwordHash: null });
    expect(await newBrowser().walk((await invite(email)).start, {})).toEqual(
      aborted('sign-in-first'),
    );
  });
});

it('takes one click from the invitee who is signed in, and refuses anyone else who is', async () => {
  const user = await createUser();
  const [{ start }, own, other] = [
    await invite(user.email),
    await signedIn(user),
    await signedIn(team.admin),
  ];
  expect(await other.walk(start)).toEqual(aborted('wrong-account'));
  other.token = (await newBrowser().walk(start)).token;
  expect(await other.submit()).toEqual(aborted('wrong-account'));

  const { cookie } = own;
  expect(await own.walk(start, {})).toMatchObject(done);
  expect([own.cookie, await rolesAt(user.email)]).toEqual([cookie, ['editor']]);
});

describe.each([
  ['replaced', 'invitation-unknown', ({ email }) => invite(email)],
  ['cancelled', 'invitation-cancelled', ({ id }) => cancelInvitation(admin, id)],
  [
    'expired',
    'invitation-expired',
    ({ id }) => db().invitation.update({ where: { id }, data: { expiresAt: new Date() } }),
  ],
  [
    'of an inviter who was demoted',
    'invitation-cancelled',
    () => setRoles(team.tenant, team.admin, ['viewer']),
  ],
])('an invitation that is %s', (_how, reason, spoil) => {
  it('says so, and makes no account, even halfway', async () => {
    const [email, browser] = [newEmail(), newBrowser()];
    const { id, start } = await invite(email);
    await browser.walk(start, {});
    await spoil({ id, email });

    expect([await newBrowser().walk(start), await browser.submit({ password: PASSWORD })]).toEqual(
      Array(2).fill(aborted(reason)),
    );
    expect(await db().user.count({ where: { email } })).toBe(0);
  });
});

it.each([
  ['address', () => ({ field: 'environment.ip', operator: 'neq', value: admin.client.address })],
  ['time', () => ({ field: 'environment.timestamp', operator: 'gt', value: Date.now() + 60_000 })],
])('holds a rule on the %s against the inviter as they were when inviting', async (_, when) => {
  const rule = { actions: ['invite'], resources: ['member'], conditions: { all: [when()] } };
  await save(admin, 'policies', policyOf('office', rule));
  const { start } = await invite(newEmail());
  passSeconds(120);
  expect(await newBrowser().walk(start)).toMatchObject(at('invitation'));
});

it('lasts a week, and is checked again under the lock', async () => {
  const user = await createUser();
  const [{ start }, browser] = [await invite(user.email), await signedIn(user)];
  await browser.walk(start);
  const demote = (tx) =>
    lockAccess(tx, team.tenant.slug).then(() =>
      tx.roleAssignment.deleteMany({ where: { userId: team.admin.id } }),
    );
  await whileCommitting(demote, () => browser.submit());
  expect(await rolesAt(user.email)).toEqual([]);

  passSeconds(7 * 86_400);
  expect(await newBrowser().walk(start)).toEqual(aborted('invitation-expired'));
});

it('does not lift a suspension', async () => {
  const user = await createUser();
  const [{ start }, browser] = [await invite(user.email), await signedIn(user)];
  await addMember(team.tenant, [], { user });
  await db().membership.updateMany({ where: { userId: user.id }, data: { status: 'suspended' } });
  await browser.walk(start, {});
  expect(await rolesAt(user.email)).toEqual([]);
  await expect(actorIn(team.tenant, user)).rejects.toMatchObject({ status: 404 });
});

it('offers no more than the inviter has, and no platform role', async () => {
  const limited = await actorWith(team.tenant, [{ action: 'invite', resource: 'member' }]);
  const tries = [
    [limited, { roles: [] }, 'ok'],
    [limited, { roles: [await addAuditorRole(team.tenant)] }, 'forbidden'],
    [await actorIn(team.tenant, team.editor), { roles: [] }, 'forbidden'],
    [admin, { roles: ['operator'] }, 'invalid_input'],
    [admin, { email: 'a@x.test, b@x.test' }, 'invalid_input'],
    [admin, { email: team.viewer.email.toUpperCase() }, 'conflict'],
  ];
  for (const [actor, input, result] of tries)
    expect(await outcomes([invite(newEmail(), input, actor)])).toEqual([result]);
});

it("cancels no other tenant's", async () => {
  const [{ id }, other] = [await invite(newEmail()), await createTeam()];
  await expect(
    cancelInvitation(await actorIn(other.tenant, other.admin), id),
  ).rejects.toMatchObject({ status: 404 });
});

it('follows the policy on roles and on inviting again, and the hook that adds roles', async () => {
  configure({
    invitations: { roles: ['editor'], replacesPending: false },
    hooks: { inferRoles: () => ['viewer'] },
  });
  const email = newEmail();
  expect(
    await outcomes([invite(email), invite(email), invite(newEmail(), { roles: ['admin'] })]),
  ).toEqual(['conflict', 'invalid_input', 'ok']);
  expect((await listInvitations(admin, {})).items).toMatchObject([
    { email, roles: ['editor', 'viewer'] },
  ]);
});

it('asks a signed-in user whose address is unproved for a code, at a shared link', async () => {
  const user = await createUser({ emailProvenAt: null });
  const [{ start }, browser] = [
    await invite(user.email, { delivery: 'link' }),
    await signedIn(user),
  ];
  expect(await browser.walk(start, {})).toMatchObject(at('code'));
  expect(await browser.submit(await codeSentTo(user.email))).toMatchObject(done);
});

it('joins only after a step that auth.config.ts adds', async () => {
  configure({
    steps: [{ step: { id: 'added', submit: () => proceed() }, before: 'start-session' }],
  });
  const [email, browser] = [newEmail(), newBrowser()];
  expect(await browser.walk((await invite(email)).start, {}, { password: PASSWORD })).toMatchObject(
    at('added'),
  );
  expect(await rolesAt(email)).toEqual([]);
  expect(await browser.submit()).toMatchObject(done);
  expect([await rolesAt(email), (await browser.caller()).user.email]).toEqual([['editor'], email]);
});
