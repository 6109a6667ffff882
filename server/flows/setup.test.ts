import { beforeEach, expect, it } from 'vitest';
import { createUser, newClient, PASSWORD } from '@/test/factories';
import { passSeconds } from '@/test/helpers';
import { firstOperatorLink } from '../accounts/first-operator';
import { db } from '../database/client';
import { driveFlow } from './api';

const send = async (body) => (await driveFlow(body, { client: newClient() })).reply;
const newKey = async () => (await firstOperatorLink()).searchParams.get('key');
const choose = ({ token }, password) => send({ token, input: { password } });

async function introduce(key, email = 'first@example.test') {
  const { token } = await send({ flow: 'setup' });
  return send({ token, input: { key, email, name: 'First Operator' } });
}

beforeEach(() => db().user.deleteMany());

it('makes one operator when two people race with the link', async () => {
  const key = await newKey();
  const forms = [await introduce(key, 'a@example.test'), await introduce(key, 'b@example.test')];
  const replies = await Promise.all(forms.map((form) => choose(form, PASSWORD)));

  expect(replies.map(({ status }) => status).sort()).toEqual(['aborted', 'done']);
  expect([await db().user.count(), await db().platformRole.count()]).toEqual([1, 1]);
  expect((await introduce(key)).message).toMatch(/expired or was used/);
});

it('refuses a wrong key and an old one', async () => {
  const key = await newKey();
  expect((await introduce('guess')).step).toBe('operator');
  expect((await introduce(key)).step).toBe('set-password');
  passSeconds(3601);
  expect((await introduce(key)).step).toBe('operator');
});

it('does not take over an account that exists', async () => {
  const { email } = await createUser();
  const reply = await choose(await introduce(await newKey(), email), PASSWORD);
  expect(reply).toEqual({ status: 'aborted', reason: 'email-taken' });
});

it.each([
  ['fourteen chars', 'Use at least 15 characters.'],
  ['passwordpassword', 'too easy to guess'],
  ['first@example.test', 'too easy to guess'],
])('refuses the password %j', async (password, advice) => {
  const { errors } = await choose(await introduce(await newKey()), password);
  expect(errors.password).toContain(advice);
});
