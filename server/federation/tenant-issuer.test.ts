/** @module-tag slow */

import { describe, expect, it, onTestFinished } from 'vitest';
import { administered, typesLoggedIn } from '@/test/console';
import { addMember, createTeam, createUser, newEmail, PASSWORD, setRoles } from '@/test/factories';
import { arrive, comeBack, depart, withIssuer } from '@/test/federation';
import {
  aborted,
  at,
  codeSentTo,
  configure,
  done,
  linkSentTo,
  nextTotp,
  signedIn,
} from '@/test/flows';
import { everythingStored } from '@/test/helpers';
import { CLIENT } from '@/test/issuer';
import { callRoute, routeFiles } from '@/test/routes';
import { startHttp } from '@/test/servers';
import { enterTenant } from '../access/enter';
import { trust } from '../accounts/devices';
import { createApiKey } from '../api-keys/keys';
import { credentials } from '../credentials';
import { db } from '../database/client';
import { cookieName } from '../http/cookie-names';
import { settings } from '../settings';
import { inviteMember } from '../tenants/invitations';
import { removeMember, setMemberStatus } from '../tenants/membership';
import { listTenants } from '../tenants/tenants';
import { isPublicAddress } from './addresses';
import { removeTenantIssuer, setTenantIssuer } from './tenant-issuer';
import { fetchFor } from './transport';

const issuer = await withIssuer();

async function withSingleSignOn() {
  const team = await administered();
  await setTenantIssuer(team.actor, { issuer: issuer.url, ...CLIENT });
  return { ...team, provider: `workspace-${team.tenant.id}` };
}

/** A viewer who has linked the issuer, and the browser of their next sign-in through it. */
async function signedOn(data) {
  const team = await withSingleSignOn();
  const user = await addMember(team.tenant, ['viewer'], { user: await createUser(data) });
  const first = (await arrive(team.provider, user.email)).browser;
  await first.submit(await codeSentTo(user.email));
  expect(await first.submit({ password: PASSWORD })).toMatchObject(done);
  const again = () => arrive(team.provider, user.email);
  return { ...team, user, again, browser: (await again()).browser };
}

const call = (browser, path, method = 'GET') =>
  callRoute(path, { method, jar: new Map([[cookieName('session'), browser.cookie]]) });

describe('setting it up', () => {
  it('keeps the secret encrypted, and never sends it to a new issuer or client', async () => {
    const { actor, tenant } = await withSingleSignOn();
    expect(await everythingStored()).not.toContain(CLIENT.clientSecret);
    await setTenantIssuer(actor, {
      issuer: issuer.url,
      clientId: CLIENT.clientId,
      clientSecret: '',
    });
    await expect(setTenantIssuer(actor, { issuer: issuer.url, clientId: 'other' })).rejects.toThrow(
      'Client secret is required',
    );
    expect(await typesLoggedIn(tenant)).toEqual(['issuer.changed']);
  });

  it('refuses what is no issuer, and one whose document names another', async () => {
    const { actor } = await administered();
    const liar = await startHttp(() => [200, JSON.stringify({ issuer: issuer.url })]);
    onTestFinished(liar.stop);
    for (const [given, message] of [
      ['id.example.test', 'https address'],
      ['http://id.example.test', 'https address'],
      [`${issuer.url}/.well-known/openid-configuration`, 'without /.well-known/'],
      [`http://${liar.host}`, 'names another issuer'],
    ])
      await expect(setTenantIssuer(actor, { ...CLIENT, issuer: given })).rejects.toThrow(message);
  });
});

describe('in production', () => {
  it('connects to no private address for a tenant, by its number or by a name', async () => {
    const { actor, tenant } = await administered();
    const inside = await startHttp(() => [200, '{}']);
    onTestFinished(inside.stop);
    settings().mode = 'production';
    onTestFinished(() => void Object.assign(settings(), { mode: 'local' }));

    const [, port] = inside.host.split(':');
    for (const host of ['127.0.0.1', 'localhost', '2130706433', '[::ffff:127.0.0.1]']) {
      const address = `https://${host}:${port}`;
      await expect(setTenantIssuer(actor, { ...CLIENT, issuer: address })).rejects.toThrow(
        'private address',
      );
      await expect(fetchFor({ tenant })(`${address}/token`, { method: 'POST' })).rejects.toThrow(
        'private address',
      );
    }
    await expect(fetchFor({ tenant })(`http://${inside.host}`, {})).rejects.toThrow('not https');
  });

  // Nothing here is connected to.
  it.each([
    ...[
      '0.0.0.0',
      '10.0.0.1',
      '100.64.0.1',
      '127.0.0.2',
      '169.254.0.1',
      '172.16.0.1',
      '192.168.0.1',
      '198.18.0.1',
      '224.0.0.1',
      '255.255.255.255',
    ],
    ...[
      '::',
      '::1',
      '::a00:1',
      '::ffff:a00:1',
      '64:ff9b::a00:1',
      '2002:a00:1::',
      '2001::1',
      'fc00::1',
      'fe80::1',
      'fec0::1',
    ],
  ])('takes %s for private', (address) => expect(isPublicAddress(address)).toBe(false));

  it.each(['172.32.0.1', '2a00::1'])('takes %s for public', (address) =>
    expect(isPublicAddress(address)).toBe(true),
  );
});

describe('who gets in', () => {
  it('is never taken at its word for an email, nor for an identity at the same issuer elsewhere', async () => {
    const { provider, tenant } = await withSingleSignOn();
    const email = newEmail();
    expect(await arrive('trusted', email)).toMatchObject(done);
    await addMember(tenant, ['viewer'], { user: await db().user.findUnique({ where: { email } }) });
    expect(await arrive(provider, email)).toMatchObject(at('code'));
  });

  it('is a member or someone invited, who needs no password', async () => {
    const { provider, actor, tenant } = await withSingleSignOn();
    const email = newEmail();
    expect(await arrive(provider, email)).toMatchObject(aborted('not-a-member'));

    configure({ signup: { isOpen: false } });
    await inviteMember(actor, { email, roles: ['viewer'] });
    const { browser } = await arrive(provider, email);
    expect(await browser.submit(await codeSentTo(email))).toMatchObject(done);
    expect((await call(browser, `/api/t/${tenant.slug}/permissions`)).status).toBe(200);

    await setMemberStatus(actor, (await browser.caller()).user.id, 'suspended');
    expect(await arrive(provider, email)).toMatchObject(aborted('not-a-member'));
  });
});

describe('its session', () => {
  it('opens that tenant and no other, and none of the routes outside it, even for an operator', async () => {
    const { browser, user, tenant } = await signedOn({
      platformRoles: { create: { roleId: 'operator' } },
    });
    const other = await createTeam();
    await addMember(other.tenant, ['admin'], { user });
    const statusIn = async ({ slug }) => (await call(browser, `/api/t/${slug}/permissions`)).status;
    expect([await statusIn(tenant), await statusIn(other.tenant)]).toEqual([200, 404]);
    expect((await listTenants(await browser.caller())).map(({ slug }) => slug)).toEqual([
      tenant.slug,
    ]);
    expect((await (await call(browser, '/api/auth/session')).json()).confinedToTenantId).toBe(
      tenant.id,
    );

    const closed = routeFiles.filter(({ path }) =>
      /^\/api\/(account|audit|users|tenants|platform|auth\/sessions)/.test(path),
    );
    expect(closed.length).toBeGreaterThan(10);
    for (const { file, path } of closed) {
      for (const method of Object.keys(await import(file)))
        expect(
          (await (await call(browser, path.replace(/\[.*?\]/g, 'x'), method)).json()).code,
          path,
        ).toBe('confined');
    }
  });

  it('starts no flow about the account, and accepts no other tenant’s invitation', async () => {
    const { browser, user } = await signedOn();
    for (const flow of [
      'change-password',
      'manage-mfa',
      'change-email',
      'delete-account',
      'unlink-provider',
    ])
      await expect(browser.start(flow), flow).rejects.toMatchObject({ code: 'confined' });
    await expect(arrive('trusted', newEmail(), { browser, isLinking: true })).rejects.toMatchObject(
      { status: 403 },
    );

    await inviteMember((await administered()).actor, { email: user.email });
    expect(
      await browser.walk({ flow: 'invite', link: await linkSentTo(user.email) }, {}),
    ).toMatchObject(at('password'));
  });

  it('stays confined through a step-up, and is replaced by a whole sign-in', async () => {
    const { browser, user, tenant } = await signedOn();
    await db().tenant.update({
      where: { id: tenant.id },
      data: { security: { requiresMfa: true } },
    });
    const { data } = await browser.walk(
      { flow: 'verify', choice: tenant.slug },
      { password: PASSWORD },
      { choice: 'add:totp' },
    );
    await browser.submit(await nextTotp(data.totp.key.replaceAll(' ', '')));
    expect(await browser.submit()).toMatchObject(done);
    const { id, claims } = (await browser.caller()).session;
    expect(claims).toMatchObject({ factors: ['totp'], confinedTo: { tenantId: tenant.id } });

    await browser.signIn(user);
    await browser.submit(await nextTotp(data.totp.key.replaceAll(' ', '')));
    expect((await browser.caller()).session.claims.confinedTo).toBeUndefined();
    expect(await db().session.count({ where: { id } })).toBe(0);
  });

  it('ends when the tenant removes its issuer', async () => {
    const { browser, actor } = await signedOn();
    expect(await browser.caller()).toBeDefined();
    await removeTenantIssuer(actor);
    expect(await browser.caller()).toBeUndefined();
  });
});

describe('whoever runs the issuer', () => {
  it.each([
    ['set a password', { password: { maxAge: 0 } }, 'set-password'],
    ['add a factor', { mfa: { isRequired: true } }, 'enrol-mfa'],
    [
      'accept terms',
      { consents: [{ id: 'terms', version: '1', text: 'Terms', isRequired: true }] },
      'consent',
    ],
  ])('cannot %s for a member', async (_case, policy, step) => {
    const { again } = await signedOn();
    configure(policy);
    const { browser, ...reply } = await again();
    expect(reply).toMatchObject(at('password'));
    expect(await browser.submit({ password: PASSWORD })).toMatchObject(at(step));
  });

  it('pushes out none of their sessions or devices, and writes in no other tenant’s log', async () => {
    const { again, user, tenant } = await signedOn();
    const own = await signedIn(user);
    const other = await createTeam();
    await addMember(other.tenant, ['viewer'], { user });
    const devices = await db().device.findMany({ where: { userId: user.id } });

    configure({ sessionLimit: { max: 1, whenReached: 'evict-oldest' } });
    const [first, second] = [await again(), await again()];
    expect(
      [await own.caller(), await first.browser.caller(), await second.browser.caller()].map(
        Boolean,
      ),
    ).toEqual([true, false, true]);
    expect(await db().device.findMany({ where: { userId: user.id } })).toEqual(devices);
    expect(await typesLoggedIn(other.tenant)).toEqual([]);
    expect(await typesLoggedIn(tenant)).toContain('member.signed-in');
  });
});

describe('whoever runs the issuer', () => {
  it('cannot bring back a member who was removed', async () => {
    const { user, actor, again } = await signedOn();
    await removeMember(actor, user.id);
    await inviteMember(actor, { email: user.email, roles: ['viewer'] });
    expect(await again()).toMatchObject({ status: 'pending', step: 'code' });
  });

  it('makes no key that would outlast it, and leaves no session in the list', async () => {
    const { user, actor, tenant, browser } = await signedOn();
    await setRoles(tenant, user, ['admin']);
    const visitor = { ...(await browser.caller()), client: browser.client };
    const key = { name: 'Key', permissions: ['read:member'] };
    await expect(createApiKey(await enterTenant(visitor, tenant.slug), key)).rejects.toMatchObject({
      code: 'confined',
    });
    await removeTenantIssuer(actor);
    expect(await credentials().list(user.id)).toEqual([]);
  });

  it('sets no password, even from a trusted device', async () => {
    const { user, provider, browser } = await signedOn();
    const token = await trust(db(), user.id, browser.client, { lifetime: 1000, method: 'totp' });
    configure({ password: { maxAge: 0 } });
    const trip = await depart(provider, { login: user.email });
    trip.jar.set(cookieName('device-trusted'), token);
    expect((await comeBack(trip)).step).toBe('password');
  });

  it('writes no failed sign-in into another tenant’s log', async () => {
    const [{ user, tenant, browser }, other] = [await signedOn(), await createTeam()];
    await addMember(other.tenant, ['viewer'], { user });
    await browser.walk({ flow: 'verify', choice: tenant.slug }, { password: 'not the password' });
    expect(await typesLoggedIn(tenant)).toContain('member.sign-in-failed');
    expect(await typesLoggedIn(other.tenant)).toEqual([]);
  });
});
