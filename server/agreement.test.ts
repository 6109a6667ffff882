import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { update } from '@/app/platform/apps/actions';
import { saveIssuer } from '@/app/t/[tenant]/security/actions';
import { administered } from '@/test/console';
import { CLIENT, startIssuer } from '@/test/issuer';
import { browserOf, connect, isActive, REDIRECT_URI, registerApp } from '@/test/oauth';
import { inRequest } from '@/test/routes';
import { startHttp } from '@/test/servers';
import { db } from './database/client';
import { setTenantIssuer } from './federation/tenant-issuer';

const [issuer, another] = [await startIssuer(), await startIssuer()];
afterAll(() => [issuer.stop(), another.stop()]);

/** Sends the form as that user. `box` is what its refusal asks them to tick. */
async function formOf(user, action, given) {
  const { jar } = await browserOf(user);
  return async (fields) => {
    const form = new FormData();
    for (const entry of Object.entries({ ...given, ...fields })) form.set(...entry);
    const { failure, result } = await inRequest(jar, () => action({}, form));
    const [name] = Object.keys(failure?.errors ?? {});
    return { ...result, message: failure?.message, box: { [name]: 'on' } };
  };
}

const SAVED = { done: expect.stringContaining('Saved') };

describe('saving a tenant’s issuer', () => {
  async function withLink(url = issuer.url) {
    const { actor, admin, viewer, tenant } = await administered();
    await setTenantIssuer(actor, { issuer: url, ...CLIENT });
    const where = { tenantId: tenant.id };
    await db().identity.create({
      data: { ...where, userId: viewer.id, issuer: url, subject: 's', providerId: 'p', label: '' },
    });
    return {
      save: await formOf(admin, saveIssuer, { tenant: tenant.slug, ...CLIENT }),
      stored: async () => [
        (await db().tenantIssuer.findUnique({ where })).issuer,
        await db().identity.count({ where }),
      ],
    };
  }

  it('takes another spelling for the same one, with or without its secret', async () => {
    const { save, stored } = await withLink();
    expect(await save({ issuer: `${issuer.url}/` })).toMatchObject(SAVED);
    expect(await save({ issuer: issuer.url.toUpperCase(), clientSecret: '' })).toMatchObject(SAVED);
    expect(await stored()).toEqual([issuer.url, 1]);
  });

  it.each([
    ['/realm', '/realm/'],
    ['/realm/', '/realm'],
  ])('takes the issuer at %s for the same when it is typed with %s', async (path, typed) => {
    const server = await startHttp(() => [200, JSON.stringify(metadata)]);
    onTestFinished(server.stop);
    const url = `http://${server.host}${path}`;
    const metadata = {
      issuer: url,
      authorization_endpoint: url,
      token_endpoint: url,
      jwks_uri: url,
    };
    const { save, stored } = await withLink(url);
    expect(await save({ issuer: `http://${server.host}${typed}` })).toMatchObject(SAVED);
    expect(await stored()).toEqual([url, 1]);
  });

  it('asks before another one unlinks members', async () => {
    const { save, stored } = await withLink();
    const { message, box } = await save({ issuer: another.url });
    expect(message).toContain('unlinks 1 account');
    expect(await stored()).toEqual([issuer.url, 1]);

    expect(await save({ issuer: another.url, ...box })).toMatchObject(SAVED);
    expect(await stored()).toEqual([another.url, 0]);
    expect(await save({ issuer: issuer.url })).toMatchObject(SAVED);
  });
});

describe('saving an app', () => {
  it('asks before it disconnects users, and again for another change', async () => {
    const app = await registerApp();
    const { access_token: token } = await connect(app, await browserOf(), {
      scope: 'openid email',
    });
    const terms = { id: app.id, name: 'Wiki', redirectUris: REDIRECT_URI };
    const save = await formOf(app.operator.user, update, terms);
    expect(await save({ scopes: 'openid email' })).toMatchObject(SAVED);

    const forEmail = await save({ scopes: 'openid' });
    const { message, box } = await save({ scopes: '', ...forEmail.box });
    expect(message).toContain('Taking away openid and email disconnects 1 user');
    expect(await isActive(app, token)).toBe(true);
    expect((await db().app.findUnique({ where: { id: app.id } })).scopes).toEqual([
      'openid',
      'email',
    ]);

    expect(await save({ scopes: '', ...box })).toMatchObject(SAVED);
    expect(await isActive(app, token)).toBe(false);
  });
});
