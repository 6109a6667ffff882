import { expect, it } from 'vitest';
import { newEmail, newPhone, withFactors } from '@/test/factories';
import {
  codeSentTo,
  configure,
  done,
  messagesTo,
  newBrowser,
  nextTotp,
  signedIn,
} from '@/test/flows';
import { db } from '../database/client';

async function change(user, flow, address) {
  const browser = await signedIn(user);
  await browser.walk(flow, { choice: 'totp' }, await nextTotp(), { address });
  return browser.submit(await codeSentTo(address));
}

async function labelOf({ id: userId }, kind) {
  return (await db().factor.findFirst({ where: { userId, kind } })).label;
}

it.each([
  ['email', 'change-email', newEmail()],
  ['sms', 'change-phone', newPhone()],
])('sends codes by %s to the new address after %s', async (kind, flow, address) => {
  const user = await withFactors('totp', kind);
  await db().user.update({ where: { id: user.id }, data: { phone: user.sms } });
  expect(await change(user, flow, address)).toMatchObject(done);

  const [browser, before] = [newBrowser(), await messagesTo(user[kind])];
  await browser.signIn({ email: address });
  await browser.submit({ choice: kind });
  expect(await messagesTo(user[kind])).toEqual(before);
  expect(await browser.submit(await codeSentTo(address))).toMatchObject(done);
});

it('leaves a factor at an address that the user chose apart from the account’s', async () => {
  const [user, label] = [await withFactors('totp', 'email'), newEmail()];
  await db().factor.updateMany({ where: { userId: user.id, kind: 'email' }, data: { label } });
  expect(await change(user, 'change-email', newEmail())).toMatchObject(done);
  expect(await labelOf(user, 'email')).toBe(label);
});

it('moves no factor that the policy has locked', async () => {
  configure({ mfa: { locked: ['email'] } });
  const user = await withFactors('totp', 'email');
  expect(await change(user, 'change-email', newEmail())).toMatchObject(done);
  expect(await labelOf(user, 'email')).toBe(user.email);
});

it('moves none to an address that another account has', async () => {
  const [user, other] = [await withFactors('totp', 'email'), await withFactors()];
  expect(await change(user, 'change-email', other.email)).toMatchObject({ reason: 'email-taken' });
  expect(await labelOf(user, 'email')).toBe(user.email);
});
