import { expect, it } from 'vitest';
import { authConfig } from '@/auth.config';
import { createUser, newClient } from '@/test/factories';
import { outcomes, passSeconds, tokensFor } from '@/test/helpers';
import { db } from '../database/client';
import { refreshTokens } from './refresh';
import { endSession } from './revoke';
import { validateToken } from './validate';

const refresh = ({ refreshToken }) => refreshTokens({ refreshToken }, newClient());
const callerOf = ({ accessToken }) => validateToken('access', accessToken, newClient());
const invalid = { code: 'invalid_token', status: 401 };

it('gives a new pair, and leaves the earlier access token valid', async () => {
  const first = await tokensFor(await createUser());
  const second = await refresh(first);
  expect(second.refreshToken).not.toBe(first.refreshToken);
  expect(await callerOf(first)).not.toBeNull();
  expect(await callerOf(second)).not.toBeNull();
});

it('serves a client that races with itself', async () => {
  const tokens = await tokensFor(await createUser());
  passSeconds(0);
  expect(await outcomes([refresh(tokens), refresh(tokens)])).toEqual(['ok', 'ok']);
});

it('ends that session alone when a token is used again after the grace', async () => {
  const user = await createUser();
  const [stolen, other] = [await tokensFor(user), await tokensFor(user)];
  const successor = await refresh(stolen);
  passSeconds(authConfig.tokens.refreshGrace + 1);

  await expect(refresh(stolen)).rejects.toMatchObject(invalid);
  await expect(refresh(successor)).rejects.toMatchObject(invalid);
  expect(await callerOf(successor)).toBeNull();
  expect(await callerOf(other)).not.toBeNull();
});

it('does not take an access token', async () => {
  const { accessToken } = await tokensFor(await createUser());
  await expect(refresh({ refreshToken: accessToken })).rejects.toMatchObject(invalid);
});

it('leaves no token behind when it races with a sign-out', async () => {
  const user = await createUser();
  for (let round = 0; round < 10; round++) {
    const tokens = await tokensFor(user);
    const caller = await callerOf(tokens);
    const results = await outcomes([refresh(tokens), endSession(caller, 'sign-out')]);
    expect(results.join()).toMatch(/^(invalid_token|ok),ok$/);
    expect(await db().credential.count({ where: { sessionId: caller.session.id } })).toBe(0);
  }
});
