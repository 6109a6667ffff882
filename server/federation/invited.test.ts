import { beforeEach, describe, expect, it } from 'vitest';
import Profile from '@/app/account/page';
import { Start } from '@/app/start';
import { administered } from '@/test/console';
import { createUser, newEmail, rolesOf } from '@/test/factories';
import { arrive, withIssuer } from '@/test/federation';
import { htmlOf, newTab } from '@/test/flow-pages';
import {
  aborted,
  at,
  codeSentTo,
  configure,
  done,
  linkSentTo,
  newBrowser,
  signedIn,
} from '@/test/flows';
import { passSeconds } from '@/test/helpers';
import { db } from '../database/client';
import { cookieName } from '../http/cookie-names';
import { cancelInvitation, inviteMember } from '../tenants/invitations';

await withIssuer();

async function invited(email = newEmail()) {
  const { actor, tenant } = await administered();
  const { id } = await inviteMember(actor, { email, roles: ['viewer'] });
  return {
    email,
    tenant,
    home: `/t/${tenant.slug}`,
    cancel: () => cancelInvitation(actor, id),
    roles: async () => rolesOf(tenant, await db().user.findUniqueOrThrow({ where: { email } })),
  };
}

describe('with signup closed, someone invited who comes through a provider', () => {
  beforeEach(() => configure({ signup: { isOpen: false } }));

  it('gets an account, and joins', async () => {
    const { email, home, roles } = await invited();
    expect(await arrive('trusted', email)).toMatchObject({ ...done, redirect: home });
    expect(await roles()).toEqual(['viewer']);
  });

  it('first proves the inbox, where the provider does not, and keeps a deep link', async () => {
    const { email, home, roles } = await invited();
    const { browser, ...reply } = await arrive('untrusted', email, { next: `${home}/members` });
    expect([reply.step, await db().user.count({ where: { email } })]).toEqual(['code', 0]);
    expect(await browser.submit(await codeSentTo(email))).toMatchObject({
      redirect: `${home}/members`,
    });
    expect(await roles()).toEqual(['viewer']);
  });

  it('finds the invitation still open when they came from its page', async () => {
    const { email, roles } = await invited();
    const link = await linkSentTo(email);
    const { browser, redirect } = await arrive('trusted', email, { next: `/invite?link=${link}` });
    expect([redirect, await roles()]).toEqual([`/invite?link=${link}`, []]);
    expect(await browser.walk({ flow: 'invite', link }, {})).toMatchObject(done);
    expect(await roles()).toEqual(['viewer']);
  });

  it('joins the one of several that they were going to', async () => {
    const older = await invited();
    const newer = await invited(older.email);
    await arrive('trusted', older.email, { next: `${older.home}/members` });
    expect([await older.roles(), await newer.roles()]).toEqual([['viewer'], []]);
  });

  it('does not join another than the one that they were going to', async () => {
    const [{ email, roles }, { home }] = [await invited(), await invited()];
    expect(await arrive('trusted', email, { next: home })).toMatchObject(done);
    expect(await roles()).toEqual([]);
  });

  it('joins none of several unasked, and is shown the way to accept each', async () => {
    const older = await invited();
    const newer = await invited(older.email);
    const { browser, redirect } = await arrive('trusted', older.email);
    expect([redirect, await older.roles(), await newer.roles()]).toEqual(['/', [], []]);

    const jar = new Map([[cookieName('session'), browser.cookie]]);
    for (const [page, { home, roles }] of [
      [Start, newer],
      [Profile, older],
    ]) {
      const tab = newTab(jar);
      await tab.open(/href="(\/invite\?[^"]+)"/.exec(await htmlOf(page, jar))[1]);
      await tab.send();
      expect([tab.url, await roles()]).toEqual([home, ['viewer']]);
    }
  });

  it('accepts without the link only when signed in at the proved address', async () => {
    const { email, tenant } = await invited();
    const unproved = await createUser({ email, emailProvenAt: null });
    for (const browser of [
      newBrowser(),
      await signedIn(unproved),
      await signedIn(await createUser()),
    ])
      expect(await browser.start('invite', { choice: tenant.id })).toEqual(
        aborted('invitation-unknown'),
      );
  });

  it('gets no account by one that was cancelled or has expired', async () => {
    const [cancelled, expired] = [await invited(), await invited()];
    await cancelled.cancel();
    expect(await arrive('trusted', cancelled.email)).toMatchObject(aborted('signup-closed'));
    passSeconds(8 * 24 * 3600);
    expect(await arrive('trusted', expired.email)).toMatchObject(aborted('invitation-expired'));
    expect(
      await db().user.count({ where: { email: { in: [cancelled.email, expired.email] } } }),
    ).toBe(0);
  });

  it('does not join by one that is cancelled while a forced step waits', async () => {
    configure({ consents: [{ id: 'terms', version: '1', text: 'I agree.', isRequired: true }] });
    const { email, cancel, roles } = await invited();
    const { browser, ...reply } = await arrive('trusted', email);
    expect(reply).toMatchObject(at('consent'));
    await cancel();
    expect(await browser.submit({ consents: ['terms'] })).toEqual(aborted('invitation-cancelled'));
    expect([await roles(), await browser.caller()]).toEqual([[], undefined]);
  });
});
