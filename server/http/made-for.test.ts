import { expect, it, vi } from 'vitest';
import { saveProfile } from '@/app/account/actions';
import { impersonate, stopImpersonating } from '@/app/platform/users/actions';
import { addLocation } from '@/app/t/[tenant]/members/actions';
import { CALLER_HEADER, callerTag } from '@/lib/forms';
import { jarOf, submit } from '@/test/actions';
import { createOperator, roleOf, typesLoggedIn } from '@/test/console';
import { createTeam, createUser } from '@/test/factories';
import { callRoute } from '@/test/routes';
import { db } from '../database/client';
import { userAction } from './action';

/** What a form and the console's editor are told, on a page that was made for `madeFor`. */
async function saveBoth(jar, { slug }, madeFor) {
  const caller = callerTag(madeFor);
  const { failure } = await submit(jar, addLocation, { tenant: slug, name: 'North' }, { caller });
  const response = await callRoute(`/api/t/${slug}/drafts/save`, {
    ...{
      jar,
      method: 'POST',
      headers: { 'sec-fetch-site': 'same-origin', [CALLER_HEADER]: caller },
    },
    body: JSON.stringify({ kind: 'roles', id: 'clerk', basis: '', definition: roleOf('clerk') }),
  });
  return [failure?.code, (await response.json()).code];
}

const [REFUSED, SAVED] = [Array(2).fill('caller_changed'), Array(2).fill(undefined)];

it('refuses a page from before an impersonation began or ended', async () => {
  const [{ tenant, admin }, operator] = [await createTeam(), await createOperator()];
  const [jar, acting] = [await jarOf(operator.user), { user: admin, impersonator: operator.user }];
  const start = () => submit(jar, impersonate, { id: admin.id, reason: 'Help', minutes: '5' });

  await start();
  expect(await saveBoth(jar, tenant, operator)).toEqual(REFUSED);
  expect(await saveBoth(jar, tenant, { user: admin })).toEqual(REFUSED);
  await submit(jar, stopImpersonating, { id: admin.id });
  expect(await saveBoth(jar, tenant, acting)).toEqual(REFUSED);
  expect(await typesLoggedIn(tenant)).toEqual(['member.impersonated']);

  await start();
  expect(await saveBoth(jar, tenant, acting)).toEqual(SAVED);
});

it('refuses a page after another user has signed in, and takes it once its own is back', async () => {
  const [{ tenant, admin }, other] = [await createTeam(), await createUser({ name: 'Bo' })];
  const [jar, along] = [await jarOf(other), { caller: callerTag({ user: admin }) }];
  expect(await saveBoth(jar, tenant, { user: admin })).toEqual(REFUSED);
  expect((await submit(jar, saveProfile, { name: 'Ada' }, along)).failure).toMatchObject({
    message: expect.stringContaining('signed in as Bo'),
    values: { name: 'Ada' },
  });
  expect(await db().user.findUnique({ where: { id: other.id } })).toMatchObject({ name: 'Bo' });
  expect(await saveBoth(await jarOf(admin), tenant, { user: admin })).toEqual(SAVED);
});

it('gives an action only the fields of its own form', async () => {
  const [user, act] = [await createUser(), vi.fn()];
  const along = { caller: callerTag({ user }), key: 'key', version: 'seen' };
  await submit(await jarOf(user), userAction(act), { text: 'Hello' }, along);
  expect(act).toHaveBeenCalledWith(expect.anything(), { text: 'Hello' }, { version: 'seen' });
});
