import { addDocument } from '@/product/examples/test-records';
import { test } from '../support/fixtures';
import { expectOnlyAdminSees } from '../support/leaks';

test('a hidden document’s pages hold nothing of it, however they are fetched', async ({
  request,
  team,
}) => {
  const { id } = await addDocument(team.tenant, { title: 'Merger plans' });
  await expectOnlyAdminSees(request, team, [
    [`${team.home}/documents/${id}`, 'Merger plans', 404],
    [`${team.home}/documents/${id}/edit`, 'Merger plans', 404],
  ]);
});
