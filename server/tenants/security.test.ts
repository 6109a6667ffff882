import { afterEach, expect, it, vi } from 'vitest';
import { OPEN_DOOR } from '@/lib/tenant-security';
import { administered, typesLoggedIn } from '@/test/console';
import {
  actorIn,
  addMember,
  createTeam,
  createUser,
  newEmail,
  PASSWORD,
  withFactors,
} from '@/test/factories';
import { codeSentTo, done, newBrowser, nextTotp, signedIn } from '@/test/flows';
import { outcomes, passSeconds } from '@/test/helpers';
import { enterTenant } from '../access/enter';
import { db } from '../database/client';
import { inviteMember } from './invitations';
import { setTenantSecurity } from './security';

const demand = (tenant, security) =>
  db().tenant.update({ where: { id: tenant.id }, data: { security } });
const entering = async (tenant, browser) =>
  (
    await outcomes([
      enterTenant({ ...(await browser.caller()), client: browser.client }, tenant.slug),
    ])
  )[0];

async function memberWith(tenant, ...kinds) {
  return addMember(tenant, ['admin'], { user: await withFactors(...kinds) });
}

afterEach(() => void vi.useRealTimers());

it('requires a second step of a kind that it accepts', async () => {
  const { tenant, viewer } = await createTeam();
  const [plain, withApp] = [
    await signedIn(viewer),
    await signedIn(await memberWith(tenant, 'totp')),
  ];

  await demand(tenant, { requiresMfa: true });
  expect([await entering(tenant, plain), await entering(tenant, withApp)]).toEqual([
    'verification_required',
    'ok',
  ]);
  await demand(tenant, { requiresMfa: true, kinds: ['passkey'] });
  expect(await entering(tenant, withApp)).toBe('verification_required');
  expect(await typesLoggedIn(tenant)).toContain('access.denied');
});

it('asks for the old factor before one of the demanded kind can be added', async () => {
  const { tenant } = await createTeam();
  const browser = await signedIn(await memberWith(tenant, 'totp'));
  await demand(tenant, { requiresMfa: true, kinds: ['passkey'] });

  const first = await browser.start('verify', { choice: tenant.slug });
  expect(first).toMatchObject({ step: 'factor', data: { method: 'totp' } });
  expect(await entering(tenant, browser)).toBe('verification_required');
});

it('takes a trusted device for a second step only where it is accepted', async () => {
  const { tenant } = await createTeam();
  const [user, browser] = [await memberWith(tenant, 'totp'), newBrowser()];
  await browser.signIn(user);
  await browser.submit({ ...(await nextTotp()), trustDevice: true });
  browser.cookie = undefined;
  expect(await browser.signIn(user)).toMatchObject(done);

  await demand(tenant, { requiresMfa: true });
  expect(await entering(tenant, browser)).toBe('ok');
  await demand(tenant, { requiresMfa: true, acceptsTrustedDevices: false });
  expect(await entering(tenant, browser)).toBe('verification_required');
  await browser.start('verify', { choice: tenant.slug });
  expect(await browser.submit(await nextTotp())).toMatchObject(done);
  expect(await entering(tenant, browser)).toBe('ok');
});

it('asks again once the sign-in is too old', async () => {
  const { tenant, viewer } = await createTeam();
  const browser = await signedIn(viewer);
  await demand(tenant, { maxSignInHours: 1 });

  passSeconds(3590);
  expect(await entering(tenant, browser)).toBe('ok');
  passSeconds(20);
  expect(await entering(tenant, browser)).toBe('verification_required');
  expect(
    await browser.walk({ flow: 'verify', choice: tenant.slug }, { password: PASSWORD }),
  ).toMatchObject(done);
  expect(await entering(tenant, browser)).toBe('ok');
});

it('admits only confirmed addresses at just the listed domains, and invites no others', async () => {
  const { tenant, actor } = await administered();
  await setTenantSecurity(actor, { ...OPEN_DOOR, emailDomains: ['@Example.TEST'] });
  const attempt = async (data) =>
    (
      await outcomes([
        actorIn(tenant, await addMember(tenant, [], { user: await createUser(data) })),
      ])
    )[0];

  expect(await attempt({})).toBe('ok');
  for (const data of [
    { emailProvenAt: null },
    { email: `x${newEmail().replace('@', '@sub.')}` },
    { email: newEmail().replace('@', '@bad') },
  ])
    expect(await attempt(data)).toBe('email_not_allowed');
  await expect(inviteMember(actor, { email: 'one@other.test' })).rejects.toThrow(
    'only addresses at example.test',
  );
});

it.each([
  [{ requiresMfa: true }, 'lock you out'],
  [{ emailDomains: ['other.test'] }, 'lock you out'],
  [{ kinds: [] }, 'at least one kind'],
  [{ emailDomains: ['not a domain'] }, 'not a domain such as'],
  [{ maxSignInHours: 0 }, 'from 1 to 8,760'],
])('refuses the settings %j', async (settings, message) => {
  const { actor } = await administered();
  await expect(setTenantSecurity(actor, { ...OPEN_DOOR, ...settings })).rejects.toThrow(message);
});

it('does not take a recent factor of another kind for the one that it asks for', async () => {
  const [{ tenant }, { tenant: lax }] = [await createTeam(), await createTeam()];
  const user = await memberWith(tenant, 'totp', 'email');
  await addMember(lax, [], { user });
  await demand(tenant, { requiresMfa: true, kinds: ['totp'], maxSignInHours: 1 });
  const browser = await signedIn(user);
  passSeconds(3601);

  await browser.walk({ flow: 'verify', choice: lax.slug }, { choice: 'email' });
  expect(await browser.submit(await codeSentTo(user.email))).toMatchObject(done);
  expect(await entering(tenant, browser)).toBe('verification_required');
  await browser.start('verify', { choice: tenant.slug });
  expect(await browser.submit(await nextTotp())).toMatchObject(done);
  expect(await entering(tenant, browser)).toBe('ok');
});

it('lets a member without a password verify by a mailed code, which is no second step', async () => {
  const { tenant, viewer } = await createTeam();
  const browser = await signedIn(viewer);
  await db().user.update({ where: { id: viewer.id }, data: { passwordHash: null } });
  await demand(tenant, { maxSignInHours: 1 });
  passSeconds(3601);

  await browser.walk({ flow: 'verify', choice: tenant.slug }, { choice: 'email' });
  expect((await browser.submit({ code: '000000x' })).status).toBe('pending');
  expect(await browser.submit(await codeSentTo(viewer.email))).toMatchObject(done);
  expect(await entering(tenant, browser)).toBe('ok');
  await demand(tenant, { requiresMfa: true });
  expect(await entering(tenant, browser)).toBe('verification_required');
});

it('takes no mailed code from a locked account without a password', async () => {
  const { tenant, viewer } = await createTeam();
  const browser = await signedIn(viewer);
  const data = { passwordHash: null, lockedAt: new Date() };
  await db().user.update({ where: { id: viewer.id }, data });
  await browser.walk({ flow: 'verify', choice: tenant.slug }, { choice: 'email' });
  expect(await outcomes([browser.submit(await codeSentTo(viewer.email))])).toEqual([
    'account_locked',
  ]);
});

it('offers no backup code where it would not count', async () => {
  const { tenant } = await createTeam();
  const browser = await signedIn(await memberWith(tenant, 'totp'));
  const offersOthers = async (security) => {
    await demand(tenant, { requiresMfa: true, ...security });
    return (await browser.start('verify', { choice: tenant.slug })).data.hasOtherMethods;
  };
  expect([await offersOthers({}), await offersOthers({ kinds: ['totp'] })]).toEqual([true, false]);
});

it('keeps its last admin from moving to an email that it does not admit', async () => {
  const { tenant, admin } = await createTeam();
  await demand(tenant, { emailDomains: ['example.test'] });
  const [browser, address] = [await signedIn(admin), newEmail().replace('example', 'other')];
  await browser.walk('change-email', { password: PASSWORD }, { address, email: address });

  await expect(browser.submit(await codeSentTo(address))).rejects.toMatchObject({
    code: 'last_admin',
  });
  expect(await entering(tenant, browser)).toBe('ok');
});
