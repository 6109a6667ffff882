import { beforeEach, expect, it, vi } from 'vitest';
import { administered, keyOf } from '@/test/console';
import { addMember } from '@/test/factories';
import { tokensFor } from '@/test/helpers';
import { clientWith } from '@/test/routes';
import { pool } from '../database/client';
import { settings } from '../settings';
import { parseSettings } from '../settings/parse';

beforeEach(() => void Object.assign(settings().requestLimits, { user: 3, key: 4, tenant: 8 }));

async function asking({ slug }, who) {
  const send = clientWith(typeof who === 'string' ? who : (await tokensFor(who)).accessToken);
  const ask = () => send(`GET /api/t/${slug}/permissions`);
  const statuses = async (times) => {
    const all = [];
    while (all.length < times) all.push((await ask()).status);
    return all;
  };
  return { send, ask, statuses };
}

it('refuses a user over the limit, says when to come back, and still lets them sign out', async () => {
  const { tenant, viewer, editor } = await administered();
  const user = await asking(tenant, viewer);
  expect(await user.statuses(4)).toEqual([200, 200, 200, 429]);

  const { body, headers } = await user.ask();
  expect(body).toMatchObject({
    code: 'too_many_requests',
    detail: expect.stringContaining('3 requests a minute'),
  });
  expect(Number(headers.get('retry-after'))).toSatisfy((seconds) => seconds >= 1 && seconds <= 60);
  expect((await user.send('GET /api/account/devices')).status).toBe(429);
  expect((await user.send(`GET /api/t/${tenant.slug}/admin/roles`)).status).toBe(429);
  expect((await user.send('POST /api/auth/logout')).status).toBe(204);
  expect(await (await asking(tenant, editor)).statuses(1)).toEqual([200]);
});

it('counts a key apart from its maker', async () => {
  const { tenant, actor, admin } = await administered();
  const key = await asking(tenant, await keyOf(actor, 'read:member'));
  expect(await key.statuses(5)).toEqual([200, 200, 200, 200, 429]);
  expect(await (await asking(tenant, admin)).statuses(1)).toEqual([200]);
});

it('limits a tenant, counting neither strangers nor what was refused, and no other tenant', async () => {
  const [{ tenant, viewer, editor, author }, other] = [await administered(), await administered()];
  expect(await (await asking(tenant, other.viewer)).statuses(3)).toEqual([404, 404, 404]);
  for (const user of [viewer, editor]) await (await asking(tenant, user)).statuses(10);
  expect(await (await asking(tenant, author)).statuses(3)).toEqual([200, 200, 429]);

  const both = await addMember(other.tenant, ['viewer'], {
    user: await addMember(tenant, ['viewer']),
  });
  expect((await (await asking(tenant, both)).ask()).body.detail).toContain('This workspace');
  expect(await (await asking(other.tenant, both)).statuses(1)).toEqual([200]);
});

it('costs no statement, and can be turned off', async () => {
  const { tenant, viewer } = await administered();
  const user = await asking(tenant, viewer);
  const statements = vi.spyOn(pool(), 'connect');
  await user.ask();
  const counted = statements.mock.calls.length;

  const off = { RATE_LIMIT_USER: '0', RATE_LIMIT_TENANT: '0' };
  Object.assign(settings().requestLimits, parseSettings(off).requestLimits);
  expect(new Set(await user.statuses(10))).toEqual(new Set([200]));
  expect(statements).toHaveBeenCalledTimes(11 * counted);
  expect(() => parseSettings({ RATE_LIMIT_KEY: '10/s' })).toThrow(
    'RATE_LIMIT_KEY must be a whole number',
  );
});
