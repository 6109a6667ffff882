import { expect, it } from 'vitest';
import { everyPage, failed, openOffice, question } from '@/test/authzen';
import { policyOf, save } from '@/test/console';
import { actorIn, addMember, createTeam } from '@/test/factories';
import { documents } from '@/test/product/guarded/models';
import { addDocument, addProject } from '@/test/product/guarded/records';
import { DOC } from '@/test/product/guarded/resources';

it('judges a stored record as it is stored, and only in the key’s tenant', async () => {
  const { tenant, editor, ask } = await openOffice();
  const other = await createTeam();
  await addMember(other.tenant, ['admin'], { user: editor });
  const updates = ({ id }, who = editor) =>
    ask(
      'evaluation',
      question(who, 'update', { type: DOC, id, properties: { department: 'Sales' } }),
    );

  const ours = await addDocument(tenant);
  expect(await updates(ours)).toEqual({ decision: true });
  expect(await updates(await addDocument(tenant, { department: 'Legal' }))).toEqual({
    decision: false,
  });
  expect(await updates(await addDocument(other.tenant))).toEqual(failed(404, 'no such record'));
  expect(await updates(ours, other.admin)).toEqual(failed(404, 'no active member'));
});

it('finds the records that the app itself would list, also under a rule that SQL cannot say', async () => {
  const { tenant, actor, ask, author, editor, clerk } = await openOffice();
  const { id: projectId } = await addProject(tenant, [[author, 'contributor']]);
  for (const data of [
    {},
    { authorId: author.id },
    { projectId },
    { department: 'Legal', authorId: author.id },
  ])
    for (const status of ['draft', 'published']) await addDocument(tenant, { ...data, status });
  await addDocument((await createTeam()).tenant, { authorId: author.id });
  const conditions = {
    field: 'resource.attributes.department',
    operator: 'matches',
    value: '^L',
  };
  await save(
    actor,
    'policies',
    policyOf('hide', { actions: ['read'], resources: [DOC], conditions }),
  );

  const found = (who) => everyPage(ask, 'resource', question(who, 'read', { type: DOC }));
  for (const [who, count] of [
    [author, 4],
    [editor, 6],
  ]) {
    const { items } = await documents.list(await actorIn(tenant, who), { sort: 'id' });
    expect(items).toHaveLength(count);
    expect(await found(who)).toEqual(items.map(({ id }) => id));
  }
  expect(await found(clerk)).toEqual([]);
});
