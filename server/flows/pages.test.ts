import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { expect, it, vi } from 'vitest';
import DeleteAccount from '@/app/account/[flow]/page';
import ConnectedApps from '@/app/account/apps/page';
import Security from '@/app/account/security/page';
import { endOthers } from '@/app/account/sessions/actions';
import Sessions from '@/app/account/sessions/page';
import { AppConsent } from '@/components/auth/app-consent';
import { STEP_VIEWS } from '@/components/auth/views';
import { administered } from '@/test/console';
import { createUser, newEmail, withFactors } from '@/test/factories';
import { htmlOf } from '@/test/flow-pages';
import { configure, done, newBrowser, nextTotp, signedIn } from '@/test/flows';
import { passSeconds } from '@/test/helpers';
import { browserOf, connect, registerApp, requestCode } from '@/test/oauth';
import { inRequest } from '@/test/routes';
import { db } from '../database/client';
import { cookieName } from '../http/cookie-names';
import { describeRequest } from '../oauth/consent';

// What the sign-in and account pages hold, as the server renders them.

const jarOf = ({ cookie }) => new Map([[cookieName('session'), cookie]]);

it.each([
  ['credentials', ['current-password']],
  ['password', ['current-password']],
  ['set-password', ['new-password']],
  ['change-password', ['current-password', 'new-password']],
])(
  'masks each password of the form %s, and names it for password managers',
  async (step, expected) => {
    const { data } = await newBrowser().start('login');
    const html = renderToStaticMarkup(
      createElement(STEP_VIEWS[step], { data, values: {}, errors: {} }),
    );
    const inputs = html.match(/<input[^>]* name="\w*password"[^>]*>/gi);
    expect(inputs.map((one) => /autocomplete="([\w-]+)/i.exec(one)[1])).toEqual(expected);
    for (const input of inputs) expect(input).toContain('type="password"');
  },
);

it('leads from a change of factor to ending the other sessions, with no second step-up', async () => {
  const user = await withFactors('totp');
  const [browser, other] = [await signedIn(user), await signedIn(user)];
  const { id } = await db().factor.findFirst({ where: { userId: user.id } });
  passSeconds(3600);
  expect(
    await browser.walk({ flow: 'manage-mfa', choice: `remove:${id}` }, await nextTotp(), {}),
  ).toMatchObject(done);

  expect(await htmlOf(Security, jarOf(browser))).toContain('href="/account/sessions"');
  expect(await htmlOf(Sessions, jarOf(browser))).toContain('Sign out all others');
  await inRequest(jarOf(browser), () => endOthers({}, new FormData()));
  expect(await other.caller()).toBeUndefined();
});

it('sends an old session to a step-up before it ends others', async () => {
  const user = await createUser();
  const [jar, other] = [jarOf(await signedIn(user)), await signedIn(user)];
  passSeconds(600);
  const [html, stepUp] = [
    await htmlOf(Sessions, jar),
    '/account/verify?next=%2Faccount%2Fsessions',
  ];
  expect(html).toContain(`href="${stepUp}"`);
  expect(html).not.toContain('<button');
  await expect(inRequest(jar, () => endOthers({}, new FormData()))).rejects.toMatchObject({
    digest: expect.stringContaining(stepUp),
  });
  expect(await other.caller()).toBeDefined();
});

it('says which app asks, for what, for how long, and where the browser will go', async () => {
  const browser = await browserOf();
  const { asking } = await requestCode(await registerApp(), browser);
  const found = await describeRequest(await browser.caller(), asking);
  const html = renderToStaticMarkup(
    createElement(AppConsent, { ...found, user: browser.user, action: vi.fn(), switchHref: '/' }),
  );
  for (const words of [
    'Allow Wiki?',
    'See your email address',
    'while you are away',
    'until you disconnect',
    'wiki.test',
  ])
    expect(html).toContain(words);
});

it('offers to disconnect an app, or to withdraw one of its scopes', async () => {
  const browser = await browserOf();
  await connect(await registerApp(), browser);
  const html = await htmlOf(ConnectedApps, browser.jar);
  expect(html).toContain('Disconnect Wiki');
  expect(html).toContain('Withdraw from Wiki: See your email address');
});

it('says who can reset the first operator’s password', () => {
  const html = renderToStaticMarkup(
    createElement(STEP_VIEWS.operator, { data: {}, values: {}, errors: {} }),
  );
  expect(html).toContain('whoever reads this inbox can reset the operator’s password');
});

it('warns a last admin once, on the first form of a deletion', async () => {
  const jar = jarOf(await signedIn((await administered()).admin));
  const html = await htmlOf(DeleteAccount, jar, { flow: 'delete-account' });
  expect(html.match(/someone else an admin/g)).toHaveLength(1);
  expect(html).toMatch(/<form.*someone else an admin.*<\/form>/s);
});

it.each([
  [[], 'choose Change'],
  [['email'], 'Ask whoever runs this service'],
])('points out codes that go to another address, with %j locked', async (locked, cure) => {
  configure({ mfa: { locked } });
  const [user, email] = [await withFactors('totp', 'email'), newEmail()];
  const jar = jarOf(await signedIn(user));
  expect(await htmlOf(Security, jar)).not.toContain('do not go to');

  await db().user.update({ where: { id: user.id }, data: { email } });
  const html = await htmlOf(Security, jar);
  expect(html).toContain(`do not go to your account’s email, ${email}`);
  expect(html).toContain(cure);
  expect(html.includes('choice=add%3Aemail')).toBe(locked.length === 0);
});
