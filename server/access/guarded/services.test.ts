import { expect, it } from 'vitest';
import { administered, createOperator } from '@/test/console';
import { actorIn, addMember, assignAt, createTeam, createTenant, PASSWORD } from '@/test/factories';
import { done, signedIn } from '@/test/flows';
import { outcomes } from '@/test/helpers';
import { documents } from '@/test/product/guarded/models';
import { addAsset, addDocument, addProject } from '@/test/product/guarded/records';
import { DOC } from '@/test/product/guarded/resources';
import { listEvents } from '../../audit-log/log';
import { db } from '../../database/client';
import { deleteTenant } from '../../platform/tenants';
import { assignRole } from '../../tenants/assignments';
import { engine } from '../engine';

it("logs a record's change in its tenant, without the text of a restricted field", async () => {
  const [{ tenant, actor }, other] = [await administered(), await administered()];
  const { id: projectId } = await addProject(tenant);
  await documents.update(actor, (await addDocument(tenant)).id, {
    projectId,
    internalNotes: 'Private',
  });

  const { items } = await listEvents(actor, { user: actor.user.id });
  expect(items).toMatchObject([
    { type: 'record.changed', before: { projectId: null }, after: { projectId } },
  ]);
  expect(JSON.stringify(items)).not.toContain('Private');
  expect((await listEvents(other.actor, {})).items).toEqual([]);
});

it('deletes a tenant whose records refer to each other', async () => {
  const { tenant, viewer } = await createTeam();
  await addAsset(tenant, 'north', { wholeId: (await addAsset(tenant, 'north')).id });
  await addDocument(tenant, { projectId: (await addProject(tenant, [[viewer, 'lead']])).id });
  await assignAt(tenant, viewer, 'editor', 'north');

  await deleteTenant(await createOperator(), tenant.slug, tenant.slug);
  expect(await db().tenant.count({ where: { id: tenant.id } })).toBe(0);
});

it('leaves what a deleted account wrote in a shared workspace, and nothing of its own', async () => {
  const [{ tenant, author }, own] = [await createTeam(), await createTenant('Mine')];
  await addMember(own, ['admin'], { user: author });
  const ids = [
    (await addDocument(tenant, { authorId: author.id })).id,
    (await addDocument(own)).id,
  ];
  const browser = await signedIn(author);
  await browser.walk('delete-account', { password: PASSWORD });

  expect(await browser.submit({ email: author.email })).toMatchObject(done);
  expect(await db().gatehouseDoc.findMany({ where: { id: { in: ids } } })).toMatchObject([
    { id: ids[0], authorId: null },
  ]);
});

it('lets an admin assign a role with every action on a restricted field', async () => {
  const { tenant, admin, viewer } = await createTeam();
  const permissions = [{ action: '*', resource: DOC, fields: { include: ['*', 'internalNotes'] } }];
  await engine.admin.saveRole({ id: 'keeper', scope: tenant.slug, permissions });
  expect(await outcomes([assignRole(await actorIn(tenant, admin), viewer.id, 'keeper')])).toEqual([
    'ok',
  ]);
});
