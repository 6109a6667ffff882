import { expect, it } from 'vitest';
import { authConfig } from '@/auth.config';
import { createUser, newClient } from '@/test/factories';
import { cookieFor, passSeconds, tokensFor } from '@/test/helpers';
import { db } from '../database/client';
import { endSession } from './revoke';
import { validateToken } from './validate';

const { idle, lifetime } = authConfig.session;
const callerOf = (kind, token) => validateToken(kind, token, newClient());

it('gives only the listed fields of the user', async () => {
  const user = await createUser();
  const caller = await callerOf('cookie', await cookieFor(user));
  expect(caller.user).toEqual({ id: user.id, email: user.email, name: user.name });
});

it('takes a token only as the kind that it is, and never its stored hash', async () => {
  const user = await createUser();
  const [cookie, { accessToken, refreshToken }] = [await cookieFor(user), await tokensFor(user)];
  const { hash } = await db().credential.findFirst({ where: { kind: 'access' } });

  expect(await callerOf('access', accessToken)).not.toBeNull();
  expect(await callerOf('cookie', accessToken)).toBeNull();
  for (const token of [cookie, refreshToken, hash, '%', '']) {
    expect(await callerOf('access', token)).toBeNull();
  }
});

it('ends a session that sits idle', async () => {
  const cookie = await cookieFor(await createUser());
  passSeconds(idle + 1);
  expect(await callerOf('cookie', cookie)).toBeNull();
});

it('keeps a session in use until its lifetime ends, and no longer', async () => {
  const cookie = await cookieFor(await createUser());
  for (let step = 0; step < 10; step++) {
    passSeconds(lifetime / 10 - 60);
    expect(await callerOf('cookie', cookie)).not.toBeNull();
  }
  passSeconds(601);
  expect(await callerOf('cookie', cookie)).toBeNull();
});

it('expires an access token', async () => {
  const { accessToken } = await tokensFor(await createUser());
  passSeconds(authConfig.tokens.accessLifetime + 1);
  expect(await callerOf('access', accessToken)).toBeNull();
});

it('stops at once for an account that is disabled', async () => {
  const user = await createUser();
  const cookie = await cookieFor(user);
  await db().user.update({ where: { id: user.id }, data: { status: 'disabled' } });
  expect(await callerOf('cookie', cookie)).toBeNull();
});

it('ends one session and leaves the others', async () => {
  const user = await createUser();
  const [ended, kept] = [await cookieFor(user), await cookieFor(user)];
  await endSession(await callerOf('cookie', ended), 'sign-out');
  expect(await callerOf('cookie', ended)).toBeNull();
  expect(await callerOf('cookie', kept)).not.toBeNull();
});
