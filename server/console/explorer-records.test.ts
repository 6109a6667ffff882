import { expect, it } from 'vitest';
import { administered } from '@/test/console';
import { actorIn, createTeam } from '@/test/factories';
import { outcomes } from '@/test/helpers';
import { addDocument } from '@/test/product/guarded/records';
import { DOC } from '@/test/product/guarded/resources';
import { setMemberStatus } from '../tenants/membership';
import { explainAccess, whatCanTheyDo, whoCanReach } from './explorer';
import { findChoices } from './labels';
import { saveTestCase } from './test-cases';

it('explains a decision down to the values, with the fields that it opens', async () => {
  const { tenant, actor, editor } = await administered();
  const [near, far] = [
    await addDocument(tenant),
    await addDocument(tenant, { department: 'Legal' }),
  ];
  const ask = (record) =>
    explainAccess(actor, { member: editor.id, action: 'update', resource: DOC, record });

  expect(await ask(near.id)).toMatchObject({
    extent: 'always',
    fields: { closed: ['internalNotes', 'publishedAt'] },
  });
  expect(JSON.stringify((await ask(far.id)).trace)).toContain(
    '"expected":"Sales","actual":"Legal","result":false',
  );
  expect(await ask(undefined)).toMatchObject({ extent: 'conditional' });
  await setMemberStatus(actor, editor.id, 'suspended');
  expect(await ask(near.id)).toMatchObject({ extent: 'never', trace: null });
});

it('lists who reaches a record, page by page, and counts what a member reaches', async () => {
  const { tenant, actor, editor } = await administered();
  const { id: record } = await addDocument(tenant);
  await addDocument(tenant, { department: 'Legal' });

  const first = await whoCanReach(actor, { resource: DOC, record, limit: 2 });
  const second = await whoCanReach(actor, {
    resource: DOC,
    record,
    cursor: first.nextCursor,
  });
  expect([...first.items, ...second.items].map(({ name }) => name)).toEqual([
    'The Admin',
    'The Editor',
    'The Viewer',
  ]);
  expect(second).toMatchObject({ items: [{ actions: ['read'] }], nextCursor: null });
  const { resources } = await whatCanTheyDo(actor, { member: editor.id });
  expect(resources[0].actions).toContainEqual({
    action: 'update',
    extent: 'conditional',
    count: 1,
  });
});

it("knows neither another tenant's members nor its records", async () => {
  const [{ actor, viewer }, other] = [await administered(), await createTeam()];
  const { id: record, title } = await addDocument(other.tenant);
  const asked = [
    explainAccess(actor, { member: other.viewer.id, action: 'read', resource: DOC }),
    explainAccess(actor, { member: viewer.id, action: 'read', resource: DOC, record }),
    whoCanReach(actor, { resource: DOC, record }),
    whatCanTheyDo(actor, { member: other.viewer.id }),
    saveTestCase(actor, {
      member: other.viewer.id,
      action: 'read',
      resource: DOC,
      isAllowed: true,
    }),
  ];
  expect(new Set(await outcomes(asked))).toEqual(new Set(['not_found']));
  expect(await findChoices(actor, { of: DOC, search: title })).toEqual([]);
});

it('offers as choices only what the actor can read', async () => {
  const { tenant, author, viewer, actor } = await administered();
  await addDocument(tenant, { title: 'Mine', authorId: author.id });
  await addDocument(tenant, { title: 'Theirs', department: 'Legal' });
  const labels = async (who, query) =>
    (await findChoices(await actorIn(tenant, who), query)).map(({ label }) => label);

  expect(await labels(author, { of: DOC })).toEqual(['Mine']);
  expect(await labels(actor.user, { of: DOC, attribute: 'department' })).toEqual([
    'Legal',
    'Sales',
  ]);
  expect(await labels(viewer, { of: DOC, attribute: 'department' })).toEqual([]);
  await expect(labels(viewer, { of: 'member' })).rejects.toMatchObject({ status: 403 });
});
