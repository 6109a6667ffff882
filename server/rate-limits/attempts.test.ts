import { describe, expect, it } from 'vitest';
import { authConfig } from '@/auth.config';
import { createUser, PASSWORD } from '@/test/factories';
import { outcomes, passSeconds, tryPassword } from '@/test/helpers';
import { countSubmission } from './attempts';

const { perAccount, perAddress } = authConfig.attempts;
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

describe('the budget of an account', () => {
  it.each([
    ['a known', () => createUser()],
    ['an unknown', async () => ({ email: 'nobody@example.test' })],
  ])('holds for %s address, against parallel guesses in any spelling', async (_which, account) => {
    const { email } = await account();
    const guesses = times(perAccount.limit + 5, (n) =>
      tryPassword(n % 2 ? email : email.toUpperCase(), 'wrong'),
    );
    expect(await outcomes(guesses)).toEqual([
      ...times(perAccount.limit, () => 'ok'),
      ...times(5, () => 'too_many_attempts'),
    ]);
  });

  it('refuses even the right password once spent, until its window ends', async () => {
    const [user, other] = [await createUser(), await createUser()];
    await Promise.all(times(perAccount.limit, () => tryPassword(user.email, 'wrong')));

    const refusal = await tryPassword(user.email, PASSWORD).catch((error) => error);
    expect(refusal.status).toBe(429);
    expect((await tryPassword(other.email, PASSWORD)).reply.status).toBe('done');
    passSeconds(refusal.details.retryAfter + 1);
    expect((await tryPassword(user.email, PASSWORD)).reply.status).toBe('done');
  });

  it('is not used up by many right sign-ins at once', async () => {
    const { email } = await createUser();
    const all = await Promise.all(times(perAccount.limit * 2, () => tryPassword(email, PASSWORD)));
    expect(new Set(all.map(({ reply }) => reply.status))).toEqual(new Set(['done']));
  });

  it("is not refilled by the owner's sign-in", async () => {
    const { email } = await createUser();
    await Promise.all(times(perAccount.limit - 1, () => tryPassword(email, 'wrong')));
    await tryPassword(email, PASSWORD);
    const more = times(2, () => tryPassword(email, 'wrong'));
    expect(await outcomes(more)).toEqual(['ok', 'too_many_attempts']);
  });
});

describe('the budget of a client address', () => {
  it('covers a whole IPv6 /64, and no neighbour', async () => {
    const from = (address) => ({ client: { address, userAgent: null } });
    const { email } = await createUser();
    // Stops the clock, so that the window cannot end on a slow machine.
    passSeconds(0);
    await Promise.all(
      times(perAddress.limit, (n) => countSubmission(from(`fd00:0:0:1::${n}`).client)),
    );

    const signIn = (address) => outcomes([tryPassword(email, PASSWORD, from(address))]);
    expect(await signIn('fd00:0:0:1:ffff::1')).toEqual(['too_many_attempts']);
    expect(await signIn('fd00:0:0:2::1')).toEqual(['ok']);
  });
});
