import { expect, it } from 'vitest';
import { addAuditorRole, administered, createOperator, keyOf } from '@/test/console';
import { newClient } from '@/test/factories';
import { outcomes } from '@/test/helpers';
import { createApiKey } from '../api-keys/keys';
import { validateApiKey } from '../api-keys/validate';
import { assignRole } from '../tenants/assignments';
import { changingAccess } from '../tenants/rules';
import { Actor } from './actor';
import { enterTenant } from './enter';
import { accountRights } from './own-account';
import { writing } from './writing';

const narrowed = (actor, isKept) =>
  new Actor(actor, actor.tenant, actor.subject, actor.access.only(isKept));

const readOnly = (action) => action === 'read';

const rightsOf = (actor) => [actor.can('read', 'member'), actor.can('invite', 'member')];

it('keeps an actor narrow each time that they enter again', async () => {
  const reader = narrowed((await administered()).actor, readOnly);
  const again = await Promise.all([
    enterTenant(reader, reader.tenant.slug),
    writing(reader, async ({ actor }) => actor),
    writing(reader, ({ actor, tx }) => enterTenant(actor, actor.tenant.slug, tx)),
    changingAccess(
      reader,
      () => {},
      async ({ actor }) => actor,
    ),
  ]);
  expect(again.map(rightsOf)).toEqual(Array(4).fill([true, false]));
});

it('lets a narrowed admin hand out nothing beyond what is left to them', async () => {
  const { tenant, actor, viewer } = await administered();
  const auditor = await addAuditorRole(tenant);
  const blind = narrowed(actor, (_action, type) => type !== 'auditLog');

  expect(
    await outcomes([
      assignRole(blind, viewer.id, auditor),
      assignRole(blind, viewer.id, 'admin'),
      createApiKey(blind, { name: 'Way round', permissions: ['read:auditLog'] }),
      createApiKey(blind, { name: 'Way round', permissions: ['assign:role', 'delegate:role'] }),
    ]),
  ).toEqual(Array(4).fill('forbidden'));
  expect(await assignRole(blind, viewer.id, 'author')).toBe(true);
});

it('narrows a key that may delegate, and leaves it the rest', async () => {
  const { tenant, actor, viewer } = await administered();
  const auditor = await addAuditorRole(tenant);
  const secret = await keyOf(actor, 'assign:role', 'delegate:role');
  const key = await enterTenant(await validateApiKey(secret, newClient()), tenant.slug);
  const blind = narrowed(key, (_action, type) => type !== 'auditLog');

  expect(await outcomes([assignRole(blind, viewer.id, auditor)])).toEqual(['forbidden']);
  expect(await assignRole(key, viewer.id, auditor)).toBe(true);
});

it('keeps a narrowed operator from operating', async () => {
  const { tenant } = await administered();
  const operator = await enterTenant(await createOperator(), tenant.slug);
  const mayOperate = async (actor) => (await accountRights(actor))('operate');
  expect([await mayOperate(operator), await mayOperate(narrowed(operator, readOnly))]).toEqual([
    true,
    false,
  ]);
});
