import { expect, it, vi } from 'vitest';
import { actorIn, createUser, newClient, newEmail, PASSWORD } from '@/test/factories';
import {
  aborted,
  at,
  codeSentTo,
  configure,
  done,
  messagesTo,
  NEW_PASSWORD,
  newBrowser,
  signedIn,
} from '@/test/flows';
import { everythingStored, outcomes } from '@/test/helpers';
import { db } from '../database/client';
import { createTenant } from '../tenants/create';

async function proved(email, more) {
  const browser = newBrowser();
  await browser.walk('signup', { email, ...more });
  return { browser, reply: await browser.submit(await codeSentTo(email)) };
}

it('proves the address first, and only then makes the account', async () => {
  const browser = newBrowser();
  expect(await browser.walk('signup', { email: ' New＠Example.test ' })).toMatchObject(at('code'));
  expect(await browser.submit({ code: 'wrong', password: PASSWORD })).toMatchObject(at('code'));
  expect(await browser.submit(await codeSentTo('new@example.test'))).toMatchObject(
    at('set-password'),
  );
  expect(await everythingStored()).not.toContain('new@example.test');

  expect(await browser.submit({ password: PASSWORD })).toMatchObject(done);
  expect((await browser.caller()).user).toMatchObject({ email: 'new@example.test', name: 'new' });
  expect(await messagesTo('new@example.test')).toHaveLength(1);
});

it('answers alike for a registered address until it is proved, and never signs in to it', async () => {
  const [known, unknown] = [(await createUser()).email, newEmail()];
  const shown = async (email) =>
    JSON.stringify({ ...(await newBrowser().walk('signup', { email })), token: '' }).replace(
      email,
      '',
    );
  expect(await shown(known)).toBe(await shown(unknown));
  expect((await proved(known)).reply).toEqual(aborted('already-registered'));
});

it('leaves no way in for someone who claimed the address without proof', async () => {
  const [email, claimant, mover] = [newEmail(), newBrowser(), await signedIn(await createUser())];
  await claimant.walk('signup', { email });
  await mover.walk('change-email', { password: PASSWORD }, { address: email });
  const { browser } = await proved(email);
  await browser.submit({ password: NEW_PASSWORD });

  for (const stranger of [claimant, mover]) {
    expect(await stranger.submit({ code: 'a guess', password: PASSWORD })).toMatchObject(
      at('code'),
    );
  }
  expect(await newBrowser().signIn({ email }, PASSWORD)).toMatchObject(at('credentials'));
});

it('makes one account of two sign-ups that race', async () => {
  const email = newEmail();
  const both = [await proved(email), await proved(email)];
  const replies = await Promise.all(
    both.map(({ browser }) => browser.submit({ password: PASSWORD })),
  );
  expect(replies.map(({ status, reason }) => reason ?? status).sort()).toEqual([
    'done',
    'taken-meanwhile',
  ]);
});

it('stops when it is closed, also halfway', async () => {
  const { browser } = await proved(newEmail());
  configure({ signup: { isOpen: false } });
  expect([
    await newBrowser().start('signup'),
    await browser.submit({ password: PASSWORD }),
  ]).toEqual(Array(2).fill(aborted('signup-closed')));
});

it('asks for a username where the policy does, which then signs in', async () => {
  configure({ signup: { isOpen: true, asksUsername: true } });
  const { browser } = await proved(newEmail(), { username: 'Night.Owl' });
  await browser.submit({ password: PASSWORD });
  expect(await newBrowser().signIn({ email: ' NIGHT.owl' })).toMatchObject(done);

  for (const username of [undefined, 'night.owl', 'a@b.test', '+12025550100']) {
    expect((await newBrowser().walk('signup', { email: newEmail(), username })).errors).toEqual({
      username: expect.any(String),
    });
  }
});

it('runs the hooks in its transaction, with listed fields only', async () => {
  const onUserCreated = vi.fn().mockRejectedValueOnce(new Error('Lost'));
  configure({
    hooks: { prepareUser: ({ name }, { flow }) => ({ origin: `${flow} ${name}` }), onUserCreated },
  });
  const email = newEmail();
  const { browser } = await proved(email);
  const finish = () => browser.submit({ password: PASSWORD, name: 'Someone' });

  await expect(finish()).rejects.toThrow('Lost');
  expect(await db().user.count({ where: { email } })).toBe(0);
  await finish();
  const { id, attributes } = await db().user.findUnique({ where: { email } });
  expect(onUserCreated.mock.lastCall[0].user).toEqual({ id, email, name: 'Someone', attributes });
  expect(attributes).toEqual({ origin: 'signup Someone' });
});

it('lets a user create tenants, as their admin, each with a slug of its own, up to 20', async () => {
  const caller = { user: await createUser(), client: newClient() };
  const made = [];
  for (const name of ['Café *: Ünï', 'Café *: Ünï', '会社'])
    made.push(await createTenant(caller, { name }));
  expect(made.map(({ slug }) => slug).join()).toMatch(/^cafe-uni,cafe-uni-\w{6},workspace$/);
  expect((await actorIn(made[0], caller.user)).can('invite', 'member')).toBe(true);

  const results = await outcomes(
    Array.from({ length: 18 }, () => createTenant(caller, { name: 'More' })),
  );
  expect(results).toEqual(['conflict', ...Array(17).fill('ok')]);
});

it('lets only an operator create one where the policy lets nobody', async () => {
  configure({ mayCreateTenant: false });
  const users = [
    await createUser(),
    await createUser({ platformRoles: { create: { roleId: 'operator' } } }),
  ];
  expect(
    await outcomes(users.map((user) => createTenant({ user, client: newClient() }, { name: 'A' }))),
  ).toEqual(['forbidden', 'ok']);
});
