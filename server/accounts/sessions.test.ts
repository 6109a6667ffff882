import { expect, it } from 'vitest';
import { authConfig } from '@/auth.config';
import { createUser, newClient, PASSWORD } from '@/test/factories';
import { done, signedIn } from '@/test/flows';
import { cookieFor, outcomes, passSeconds, tokensFor, tryPassword } from '@/test/helpers';
import { credentials } from '../credentials';
import { dismissNotice, findNotice } from '../credentials/notices';
import { endOtherSessions, endSession, listSessions, refreshTokens } from './sessions';

const validate = (cookie) => credentials().validate('cookie', cookie);
const callerOf = async (cookie) => ({ ...(await validate(cookie)), client: newClient() });

async function reuseToken(user) {
  const tokens = await tokensFor(user);
  await refreshTokens(tokens, newClient());
  passSeconds(31);
  expect(await outcomes([refreshTokens(tokens, newClient())])).toEqual(['refresh_reuse_detected']);
}

it("lists the caller's session first, then the 99 seen last, and counts all", async () => {
  const user = await createUser();
  const caller = await callerOf(await cookieFor(user));
  const others = [];
  for (let count = 0; count < 101; count++) {
    passSeconds(1);
    const signIn = {
      userId: user.id,
      transport: 'cookie',
      client: newClient(),
      claims: { flow: 'login' },
    };
    others.unshift((await credentials().issue(signIn)).sessionId);
  }

  const { items, total } = await listSessions(caller);
  expect(total).toBe(102);
  expect(items.map(({ id, isCurrent }) => [id, isCurrent])).toEqual([
    [caller.session.id, true],
    ...others.slice(0, 99).map((id) => [id, false]),
  ]);
});

it("answers for another user's session as for none, and leaves it", async () => {
  const [own, theirs] = [await cookieFor(await createUser()), await cookieFor(await createUser())];
  const caller = await callerOf(own);
  for (const id of [(await validate(theirs)).session.id, 'absent', '\0']) {
    await expect(endSession(caller, id)).rejects.toMatchObject({ status: 404 });
  }
  expect(await validate(theirs)).not.toBeNull();
});

it('ends another session only soon after a sign-in or a step-up, and its own at any time', async () => {
  const user = await createUser();
  const [browser, one, other] = [
    await signedIn(user),
    await cookieFor(user),
    await cookieFor(user),
  ];
  const [{ id }, own] = [(await validate(one)).session, await callerOf(await cookieFor(user))];
  passSeconds(600);
  const stale = await callerOf(browser.cookie);
  expect(await outcomes([endSession(stale, id), endOtherSessions(stale)])).toEqual(
    Array(2).fill('verification_required'),
  );
  await endSession(own, own.session.id);
  expect((await listSessions(stale)).total).toBe(3);

  expect(await browser.walk('verify', { password: 'wrong' })).toMatchObject({ step: 'password' });
  expect(await browser.submit({ password: PASSWORD })).toMatchObject(done);
  await endSession(await callerOf(browser.cookie), id);
  expect([await validate(one), Boolean(await validate(other))]).toEqual([null, true]);
  await endOtherSessions(await callerOf(browser.cookie));
  expect(await validate(other)).toBeNull();
});

it('explains a reuse at the next sign-in that succeeds, and at no other', async () => {
  const user = await createUser();
  await reuseToken(user);
  const noticeAt = async (password) => (await tryPassword(user.email, password)).reply.notice;

  expect(await noticeAt('wrong')).toBeUndefined();
  expect(await noticeAt(PASSWORD)).toEqual({
    code: 'refresh-reuse',
    message: expect.stringContaining('we ended one of your sessions'),
  });
  expect(await noticeAt(PASSWORD)).toBeUndefined();
});

it('keeps a notice until that very one is dismissed', async () => {
  const owner = { user: await createUser() };
  await reuseToken(owner.user);
  const first = await findNotice(owner);
  await reuseToken(owner.user);

  for (const at of [first.at.toISOString(), 'junk', '+275760-09-13'])
    await dismissNotice(owner, at);
  expect((await findNotice(owner)).at.getTime()).toBeGreaterThan(first.at.getTime());
  await dismissNotice(owner, (await findNotice(owner)).at.toISOString());
  expect(await findNotice(owner)).toBeNull();
});

it('refuses a flood of refreshes, and still sees a reuse behind it', async () => {
  passSeconds(0);
  const tokens = await tokensFor(await createUser());
  const refresh = () => refreshTokens(tokens, newClient());
  for (let count = 0; count < authConfig.attempts.refreshes.limit; count++) await refresh();
  expect(await outcomes([refresh()])).toEqual(['too_many_attempts']);
  passSeconds(31);
  expect(await outcomes([refresh()])).toEqual(['refresh_reuse_detected']);
});
