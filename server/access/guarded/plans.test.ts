import { beforeAll, expect, it } from 'vitest';
import { administered } from '@/test/console';
import { fill, NTH_ID, rowsRead } from '@/test/plans';
import { documents } from '@/test/product/guarded/models';
import { db } from '../../database/client';

const ROWS = 20_000;

const [older, newer] = [await administered(), await administered()];

beforeAll(async () => {
  await db().gatehouseProject.create({
    data: { id: 'first', tenantId: older.tenant.id, name: 'First' },
  });
  await fill('GatehouseDoc', ROWS, {
    ...{ id: NTH_ID, title: 'n', content: 'n', updatedAt: 'now()' },
    tenantId: `CASE WHEN n <= ${ROWS / 2} THEN '${older.tenant.id}' ELSE '${newer.tenant.id}' END`,
    projectId: `CASE WHEN n <= ${ROWS / 4} THEN 'first' END`,
  });
});

it.each([
  ['an old tenant’s newest', older, {}],
  ['a new tenant’s oldest', newer, { sort: 'id' }],
  ['an old tenant’s drafts', older, { filter: { status: 'draft' } }],
  ['an old project’s', older, { filter: { projectId: 'first' } }],
  ['those in no project', older, { filter: { projectId: { exists: false } } }],
])('reads one page of documents to list %s', async (_case, { actor }, query) => {
  expect(await rowsRead('GatehouseDoc', () => documents.list(actor, query))).toBe(51);
});
