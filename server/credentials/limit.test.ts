import { expect, it, vi } from 'vitest';
import { DAY } from '@/test/credentials/stores';
import { CAUSE, LISTING, onStores } from '@/test/credentials/suite';
import { createUser } from '@/test/factories';
import { outcomes } from '@/test/helpers';
import { transaction } from '../database/client';

const limited = (max, whenReached) => ({ session: { limit: { max, whenReached } } });
const full = { code: 'session_limit_reached', status: 409 };

onStores((world) => {
  it('rejects one more, for that user alone, until a session ends', async () => {
    const { app, browser, works, credentials } = await world(limited(2, 'reject'));
    const [first, second] = [await browser(), await app()];
    await expect(browser()).rejects.toMatchObject(full);
    const strangers = await browser({ userId: (await createUser()).id });
    expect(await works(first, second, strangers)).toEqual([true, true, true]);

    await credentials.revokeSession(first, CAUSE);
    expect(await works(await browser())).toEqual([true]);
  });

  it('evicts the oldest, and records why', async () => {
    const { app, browser, at, works, events, user } = await world(limited(2, 'evict-oldest'));
    const first = await app();
    at(1);
    const second = await browser();
    at(2);
    expect(await works(await browser(), second, first)).toEqual([true, true, false]);
    expect(await events('session.ended')).toEqual([
      { userId: user.id, sessionId: first.id, reason: 'evicted' },
    ]);
  });

  it('comes down to a limit that was lowered', async () => {
    const { browser, under, listed, user, client } = await world();
    await Promise.all([browser(), browser(), browser()]);
    const signIn = { userId: user.id, transport: 'cookie', client, claims: { flow: 'login' } };
    const { sessionId } = await under(limited(1, 'evict-oldest')).issue(signIn);
    expect(await listed()).toEqual([sessionId]);
  });

  it.each(['reject', 'evict-oldest'])('%s: is not tripped by refreshing', async (how) => {
    const { app, browser, refresh, works } = await world(limited(2, how));
    let tokens = await app();
    for (let round = 0; round < 5; round++) tokens = await refresh(tokens);
    const session = await browser();
    expect(await works(await refresh(tokens), session)).toEqual([true, true]);
  });

  it('counts neither a session that has lapsed nor the one that a browser replaces', async () => {
    const { app, browser, at, works } = await world(limited(1, 'reject'));
    await app();
    at(30 * DAY);
    const first = await browser();
    expect(await works(await browser({ replaces: first }), first)).toEqual([true, false]);
  });

  it("keeps a browser's session when its sign-in to another account is rejected", async () => {
    const { browser, works } = await world(limited(1, 'reject'));
    await browser();
    const current = await browser({ userId: (await createUser()).id });
    await expect(browser({ replaces: current })).rejects.toMatchObject(full);
    expect(await works(current)).toEqual([true]);
  });

  it('ends no session for a sign-in that the store fails to keep', async () => {
    const { browser, works, store } = await world(limited(1, 'evict-oldest'));
    const [oldest, replaces] = [
      await browser(),
      await browser({ userId: (await createUser()).id }),
    ];
    vi.spyOn(store, 'start').mockRejectedValueOnce(new Error('Lost'));
    await expect(browser({ replaces })).rejects.toThrow('Lost');
    expect(await works(oldest, replaces)).toEqual([true, true]);
  });

  it('gives no place to a session whose transaction fails', async () => {
    const { browser, listed } = await world(limited(1, 'reject'));
    const failing = transaction((tx) =>
      browser({ tx }).then(() => Promise.reject(new Error('Lost'))),
    );
    await expect(failing).rejects.toThrow('Lost');
    expect(await listed()).toEqual([]);
  });

  it.each([
    ['reject', 3],
    ['evict-oldest', 12],
  ])('%s: is exact under 12 sign-ins at once', async (how, admitted) => {
    const { browser, listed } = await world(limited(3, how));
    const results = await outcomes(Array.from({ length: 12 }, () => browser()));
    expect(results).toEqual([
      ...Array(admitted).fill('ok'),
      ...Array(12 - admitted).fill(full.code),
    ]);
    expect(await listed()).toHaveLength(3);
  });
}, LISTING);
