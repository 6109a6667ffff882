import { expect, it, onTestFinished } from 'vitest';
import { passwordRules } from '@/lib/auth/password-rules';
import { createUser, PASSWORD } from '@/test/factories';
import { configure, done, NEW_PASSWORD, signedIn } from '@/test/flows';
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
