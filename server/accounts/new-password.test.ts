import { dictionary } from '@zxcvbn-ts/language-common';
import { expect, it, onTestFinished } from 'vitest';
import { passwordRules } from '@/lib/auth/password-rules';
import { createUser, PASSWORD } from '@/test/factories';
import { configure, done, NEW_PASSWORD, newBrowser, signedIn } from '@/test/flows';
import { passSeconds } from '@/test/helpers';
import { startHttp } from '@/test/servers';
import { faultOf } from './new-password';

const BREACHED = 'correct horse battery staple';
const [PREFIX, SUFFIX] = ['ABF7A', 'AD6438836DBE526AA231ABDE2D0EEF74D42'];
const OTHER = `${'0'.repeat(35)}:7`;

async function range(answer, whenDown = 'refuse') {
  const server = await startHttp(answer);
  onTestFinished(server.stop);
  return { ...server, breaches: { url: `http://${server.host}/range/`, whenDown } };
}

it.each([
  [false, 'plum-7-ivy', 'at least 15'],
  [false, '🙂'.repeat(14), 'at least 15'],
  [false, 'passwordpassword', 'easy to guess'],
  [false, 'quillonvex.marrowby', 'easy to guess'],
  [true, 'x7#kq2m', 'at least 8'],
  [true, 'password1', 'easy to guess'],
  [true, 'x7#kq2mz', 'nothing'],
])('with MFA required %s, says of %j: %s', async (hasMfa, password, fault) => {
  expect(
    (await faultOf(password, passwordRules(hasMfa, ['quillonvex.marrowby@x.test']))) ?? 'nothing',
  ).toContain(fault);
});

const changeTo = (browser, password) =>
  browser.walk('change-password', { currentPassword: PASSWORD, password });

it.each([
  [false, 41],
  [true, 3000],
])(
  'with MFA required %s, refuses the %i commonest that are long enough',
  { tags: 'slow' },
  async (hasMfa, count) => {
    const rules = passwordRules(hasMfa, []);
    const common = dictionary['passwords-common']
      .filter((one) => one.length >= rules.minLength)
      .slice(0, 3000);
    expect(common).toHaveLength(count);
    for (const password of common)
      expect(await faultOf(password, rules), password).toContain('easy to guess');
  },
);

it('refuses one made of the product’s name, the user’s own or a listed word', async () => {
  const browser = await signedIn(await createUser({ name: 'Ysolde Brackenthwaite' }));
  const listed = 'Vantrequill2026';
  configure({ password: { contextWords: ['Vantrequill Ltd'] } });
  for (const password of ['Gatehouse123456', 'brackenthwaite1', listed])
    expect((await changeTo(browser, password)).errors?.password, password).toContain(
      'easy to guess',
    );

  configure({ password: { contextWords: [] } });
  expect(await changeTo(browser, listed)).toMatchObject(done);
});

it.each([
  ['small letters', 'walnutcometharbourviolin'],
  ['digits', '73920418565092736481'],
  ['symbols', '"<\\;%&}~|^!?*#)@'],
  ['another script', 'орех комета гавань скрипка'],
])('takes a password of %s alone', async (_kind, password) => {
  expect(await changeTo(await signedIn(await createUser()), password)).toMatchObject(done);
});

it('takes 256 characters, and checks the last of them and their case', async () => {
  const [user, password] = [await createUser(), NEW_PASSWORD.padEnd(256, ' and so on')];
  expect(await changeTo(await signedIn(user), password)).toMatchObject(done);
  for (const near of [password.slice(0, -1), `${password.slice(0, -1)}!`, password.toUpperCase()])
    expect((await newBrowser().signIn(user, near)).step).toBe('credentials');
  expect(await newBrowser().signIn(user, password)).toMatchObject(done);
});

it('keeps a password good for ten years', async () => {
  const user = await createUser();
  passSeconds(10 * 365 * 24 * 60 * 60);
  expect(await newBrowser().signIn(user)).toMatchObject(done);
});

it('refuses a breached password, and sends only five digits of its hash', async () => {
  const { breaches, requests } = await range(({ url }) => [
    200,
    url.endsWith(PREFIX) ? `${OTHER}\r\n${SUFFIX}:391` : OTHER,
  ]);
  configure({ password: { breaches } });
  const browser = await signedIn(await createUser());
  expect(
    (await browser.walk('change-password', { currentPassword: PASSWORD, password: BREACHED }))
      .errors.password,
  ).toContain('data breach');
  expect(requests).toMatchObject([
    { method: 'GET', url: `/range/${PREFIX}`, body: '', headers: { 'add-padding': 'true' } },
  ]);
  expect(await browser.submit({ currentPassword: PASSWORD, password: NEW_PASSWORD })).toMatchObject(
    done,
  );
});

it('takes a count of 0 for padding', async () => {
  const { breaches } = await range(() => [200, `${SUFFIX}:0\r\n${OTHER}`]);
  expect(await faultOf(BREACHED, passwordRules(false, []), breaches)).toBeUndefined();
});

it.each([
  [503, OTHER],
  [200, '<html>'],
  [200, ''],
])('takes the answer %i %j for an outage, and does as it is told', async (...answer) => {
  const [{ breaches }, rules] = [await range(() => answer), passwordRules(false, [])];
  expect(await faultOf(NEW_PASSWORD, rules, breaches)).toContain('could not check');
  expect(await faultOf(NEW_PASSWORD, rules, { ...breaches, whenDown: 'allow' })).toBeUndefined();
});
