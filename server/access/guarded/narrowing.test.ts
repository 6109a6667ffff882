import { expect, it } from 'vitest';
import { Actor } from '@/server/access/actor';
import { administered } from '@/test/console';
import { outcomes } from '@/test/helpers';
import { documents } from '@/test/product/guarded/models';

it('writes nothing through a guarded model for an actor narrowed to reading', async () => {
  const { actor } = await administered();
  const input = { title: 'Plan', content: 'Text' };
  const { id } = await documents.create(actor, input);
  const access = actor.access.only((action) => action === 'read');
  const reader = new Actor(actor, actor.tenant, actor.subject, access);

  const writes = [
    documents.create(reader, input),
    documents.update(reader, id, { title: 'Changed' }),
    documents.act(reader, 'publish', id),
    documents.delete(reader, id),
  ];
  expect(await outcomes(writes)).toEqual(Array(4).fill('forbidden'));
  expect((await documents.list(reader)).items).toMatchObject([{ title: 'Plan', status: 'draft' }]);
});
