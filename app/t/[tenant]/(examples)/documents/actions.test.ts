import { expect, it } from 'vitest';
import { actorIn, submitAs, unique } from '@/gatehouse/testing';
import { documents } from '@/product/examples/documents/models';
import { addDocument } from '@/product/examples/test-records';
import { createTeam } from '@/product/examples/test-team';
import { actOnDocument, saveDocument } from './actions';

it.each([
  [{ title: 'New' }, saveDocument],
  [{ intent: 'publish' }, actOnDocument],
  [{ intent: 'delete' }, actOnDocument],
])('answers a retry of %j alike, and refuses a page from before an edit', async (typed, action) => {
  const { tenant, admin } = await createTeam();
  const [actor, { id }] = [await actorIn(tenant, admin), await addDocument(tenant)];
  const send = (along) => submitAs(admin, action, { tenant: tenant.slug, id, ...typed }, along);

  const opened = documents.versionOf(await documents.get(actor, id));
  const version = documents.versionOf(await documents.update(actor, id, { content: 'Unread' }));
  expect((await send({ version: opened })).failure.code).toBe('stale');

  const key = unique();
  const first = await send({ version, key });
  expect([first.failure, await send({ version, key })]).toEqual([undefined, first]);
});
