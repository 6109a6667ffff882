import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { actorIn, addMember, createTenant, createUser, newEmail } from '@/test/factories';
import { arrive, withIssuer } from '@/test/federation';
import {
  aborted,
  at,
  codeSentTo,
  configure,
  done,
  linkSentTo,
  messagesTo,
  NEW_PASSWORD,
  newBrowser,
} from '@/test/flows';
import { db } from '../../database/client';
import { product } from '../../product/definition';
import { inviteMember } from '../../tenants/invitations';

vi.mock('../../product/definition', () => import('@/test/product/tally'));

await withIssuer();

const password = { password: NEW_PASSWORD };
const answersOf = async (email) =>
  (await db().user.findUnique({ where: { email } }))?.attributes.signup;

async function upToPassword(fields, email = newEmail()) {
  const browser = newBrowser();
  await browser.walk('signup', { email, ...fields });
  expect(await browser.submit(await codeSentTo(email))).toMatchObject(at('set-password'));
  return { browser, email };
}

async function invited() {
  const [tenant, email] = [await createTenant(), newEmail()];
  const admin = await actorIn(tenant, await addMember(tenant, ['admin']));
  await inviteMember(admin, { email, roles: ['claimant'] });
  return { email, start: { flow: 'invite', link: await linkSentTo(email) } };
}

describe('the signup form', () => {
  it('lists the fields, and says which are required', async () => {
    const { data } = await newBrowser().start('signup');
    expect(data.fields).toEqual([
      { name: 'company', label: 'Company', autoComplete: 'organization', required: true },
      { name: 'size', label: 'Team size', choices: expect.any(Array), required: false },
      { name: 'wantsNews', label: 'Send me news', type: 'checkbox', required: false },
    ]);
  });

  it.each([
    [{}, { company: 'Company is required.' }],
    [{ company: 'x'.repeat(101) }, { company: 'Company must be at most 100 characters.' }],
    [{ company: 'x'.repeat(1001) }, { company: 'Company must be at most 1,000 characters.' }],
    [{ company: 'a\0b' }, { company: 'Company contains a character that cannot be stored.' }],
    [{ company: { is: 'an object' } }, { company: 'Company must be text.' }],
    [{ company: 'Quay', size: 'huge' }, { size: 'Team size must be one of the choices.' }],
  ])('sends no code for bad answers (%#)', async (fields, errors) => {
    const email = newEmail();
    const reply = await newBrowser().walk('signup', { email, ...fields });
    expect([reply.step, reply.errors, await messagesTo(email)]).toEqual(['email', errors, []]);
  });

  it('shows all errors at once, and keeps what was typed', async () => {
    const typed = { email: 'nobody', company: ' ', size: 'large', wantsNews: 'on' };
    const { errors, data } = await newBrowser().walk('signup', typed);
    expect([Object.keys(errors), data.values]).toEqual([['email', 'company'], typed]);
  });

  it('stores the answers with the account, and nothing else that was sent', async () => {
    const fields = { company: ' Quay ', wantsNews: true, limit: 9999, signup: { limit: 1 } };
    const { browser, email } = await upToPassword(fields);
    expect(await browser.submit({ ...password, company: 'Other' })).toMatchObject(done);
    expect((await db().user.findUnique({ where: { email } })).attributes).toEqual({
      signup: { company: 'Quay', size: null, wantsNews: true },
    });
  });

  it('leaves no account when it is abandoned, and asks again the next time', async () => {
    const { email } = await upToPassword({ company: 'First' });
    expect(await db().user.count({ where: { email } })).toBe(0);
    expect((await newBrowser().walk('signup', { email })).errors).toHaveProperty('company');
    await (await upToPassword({ company: 'Second' }, email)).browser.submit(password);
    expect(await answersOf(email)).toMatchObject({ company: 'Second' });
  });

  it('makes no account when the product’s `save` refuses', async () => {
    const { browser, email } = await upToPassword({ company: 'Banned Ltd' });
    await expect(browser.submit(password)).rejects.toThrow('We cannot serve that company.');
    expect(await db().user.count({ where: { email } })).toBe(0);
  });

  it('refuses the product’s name as a password', async () => {
    const { browser } = await upToPassword({ company: 'Quay' });
    const { data } = await browser.submit({ password: 'x' });
    expect(data.passwordRules.context).toContain('Tally & Co');
  });
});

describe('the other ways to an account', () => {
  it('asks an invitee before the account exists', async () => {
    const [{ email, start }, browser] = [await invited(), newBrowser()];
    expect(await browser.walk(start, {})).toMatchObject(at('signup-fields'));
    expect((await browser.submit(password)).errors).toEqual({ company: 'Company is required.' });
    await browser.submit({ company: 'Quay' });
    expect(await browser.submit(password)).toMatchObject(done);
    expect(await answersOf(email)).toMatchObject({ company: 'Quay' });
  });

  it('skips an invitee if the product says so, also through a provider', async () => {
    product.signup.skipsInvited = true;
    onTestFinished(() => void delete product.signup.skipsInvited);
    const { email, start } = await invited();
    expect(await newBrowser().walk(start, {}, password)).toMatchObject(done);
    expect(await answersOf(email)).toBeUndefined();
    expect(await arrive('trusted', (await invited()).email)).toMatchObject(done);
    expect(await arrive('trusted', newEmail())).toMatchObject(at('signup-fields'));
  });

  it('asks someone who comes through a provider, again if they left', async () => {
    const email = newEmail();
    expect(await arrive('trusted', email)).toMatchObject(at('signup-fields'));
    expect(await db().user.count({ where: { email } })).toBe(0);
    const { browser, step } = await arrive('trusted', email);
    expect(step).toBe('signup-fields');
    expect(await browser.submit({ company: 'Quay' })).toMatchObject(done);
    expect(await answersOf(email)).toMatchObject({ company: 'Quay' });
    expect(await arrive('trusted', email)).toMatchObject(done);
  });

  it('asks neither an account that exists, nor someone who will be refused', async () => {
    const user = await createUser({ passwordHash: null });
    const { browser } = await arrive('trusted', user.email);
    expect(await browser.submit(await codeSentTo(user.email))).toMatchObject(done);
    configure({ signup: { isOpen: false } });
    expect(await arrive('trusted', newEmail())).toMatchObject(aborted('signup-closed'));
  });
});
