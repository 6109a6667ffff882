import { beforeEach, describe, expect, it } from 'vitest';
import { actorIn, addDocument, addMember, createTeam } from '@/test/factories';
import { outcomes } from '@/test/helpers';
import { db } from '../../database/client';
import {
  createDocument,
  deleteDocument,
  getDocument,
  listDocuments,
  publishDocument,
  updateDocument,
} from './service';

let team = {};
let documents = {};
const as = (role) => actorIn(team.tenant, team[role]);

beforeEach(async () => {
  team = await createTeam();
  const { tenant, author } = team;
  documents = {
    authors: await addDocument(tenant, { authorId: author.id, department: 'Legal' }),
    sales: await addDocument(tenant),
    orphan: await addDocument(tenant, { department: null }),
    foreign: await addDocument((await createTeam()).tenant, { authorId: author.id }),
  };
});

const [ok, no, hidden] = ['ok', 'forbidden', 'not_found'];

describe.each([
  // role, document, then: read, update, publish, delete
  ['admin', 'orphan', [ok, ok, ok, ok]],
  ['admin', 'foreign', [hidden, hidden, hidden, hidden]],
  ['editor', 'sales', [ok, ok, ok, no]],
  ['editor', 'authors', [ok, no, no, no]],
  ['editor', 'orphan', [ok, no, no, no]],
  ['author', 'authors', [ok, ok, no, no]],
  ['author', 'sales', [hidden, hidden, hidden, hidden]],
  ['author', 'orphan', [hidden, hidden, hidden, hidden]],
  ['author', 'foreign', [hidden, hidden, hidden, hidden]],
  ['viewer', 'sales', [ok, no, no, no]],
])('%s and the %s document', (role, which, expected) => {
  it(`gets ${expected}`, async () => {
    const [actor, { id }] = [await as(role), documents[which]];
    const results = [];
    for (const act of [getDocument, updateDocument, publishDocument, deleteDocument]) {
      const input = act === updateDocument ? [{ title: 'Changed' }] : [];
      results.push(...(await outcomes([act(actor, id, ...input)])));
    }
    expect(results).toEqual(expected);
  });

  it('finds it in the list only if it can be read', async () => {
    const { items } = await listDocuments(await as(role), {});
    expect(items.some(({ id }) => id === documents[which].id)).toBe(expected[0] === ok);
  });
});

it('lists nothing for a member without a role', async () => {
  const actor = await actorIn(team.tenant, await addMember(team.tenant, []));
  expect(await listDocuments(actor, {})).toEqual({ items: [], nextCursor: null });
});

it('fills each page with readable rows, newest first', async () => {
  const own = [documents.authors.id];
  for (let count = 0; count < 3; count++) {
    own.unshift((await addDocument(team.tenant, { authorId: team.author.id })).id);
    await addDocument(team.tenant);
  }
  const actor = await as('author');
  const first = await listDocuments(actor, { limit: '2' });
  const second = await listDocuments(actor, { limit: '2', cursor: first.nextCursor });
  expect([...first.items, ...second.items].map(({ id }) => id)).toEqual(own);
  expect(second.nextCursor).toBeNull();
});

it('takes the tenant, author, department and status from the server, not the input', async () => {
  const forged = {
    tenantId: documents.foreign.tenantId,
    authorId: team.admin.id,
    department: 'Legal',
    status: 'published',
  };
  const real = {
    tenantId: team.tenant.id,
    authorId: team.author.id,
    department: 'Sales',
    status: 'draft',
  };
  const actor = await as('author');
  const created = await createDocument(actor, { title: 'Mine', ...forged });
  expect(created).toMatchObject(real);
  expect(await updateDocument(actor, created.id, { content: 'New', ...forged })).toMatchObject({
    ...real,
    title: 'Mine',
    content: 'New',
  });
});

it('lets neither a viewer nor an editor without a department create', async () => {
  const editor = await addMember(team.tenant, ['editor'], { department: null });
  const actors = [await as('viewer'), await actorIn(team.tenant, editor)];
  const attempts = actors.map((actor) => createDocument(actor, { title: 'Refused' }));
  expect(await outcomes(attempts)).toEqual([no, no]);
  expect(await db().document.count({ where: { title: 'Refused' } })).toBe(0);
});

it.each([
  [{}, 'Title is required.'],
  [{ title: '  ' }, 'Title is required.'],
  [{ title: 5 }, 'Title must be text.'],
  [{ title: 'a\nb' }, 'Title must be a single line of text.'],
  [{ title: 'x'.repeat(201) }, 'Title must be at most 200 characters.'],
  [{ title: 'a', content: 'x'.repeat(100_001) }, 'Content must be at most 100,000 characters.'],
  [{ title: 'a', content: '\ud800' }, 'Content contains a character that cannot be stored.'],
])('names what is wrong with bad input (%#)', async (input, message) => {
  await expect(createDocument(await as('admin'), input)).rejects.toMatchObject({
    status: 400,
    message,
  });
});

it('keeps text at the limits whole', async () => {
  const input = { title: '😀'.repeat(200), content: " '; --\n<b>".repeat(10_000) };
  const actor = await as('admin');
  expect(await getDocument(actor, (await createDocument(actor, input)).id)).toMatchObject(input);
});
