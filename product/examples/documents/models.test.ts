import { beforeEach, describe, expect, it } from 'vitest';
import { db } from '@/gatehouse/server';
import { actorIn, addMember, outcomes } from '@/gatehouse/testing';
import { addDocument, addProject } from '../test-records';
import { createTeam } from '../test-team';
import { documents as model, projectMembers, projects } from './models';

const {
  list: listDocuments,
  get: getDocument,
  create: createDocument,
  update: updateDocument,
} = model;
const publishDocument = (actor, id) => model.act(actor, 'publish', id);
const deleteDocument = model.delete;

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
  const drop = { forbidden: 'drop' };
  const { id } = await createDocument(actor, { title: 'Mine', ...forged }, drop);
  const stored = () => db().document.findUnique({ where: { id } });
  expect(await stored()).toMatchObject(real);
  await updateDocument(actor, id, { content: 'New', ...forged }, drop);
  expect(await stored()).toMatchObject({ ...real, title: 'Mine', content: 'New' });
});

it('lets neither a viewer nor an editor without a department create', async () => {
  const editor = await addMember(team.tenant, ['editor'], { attributes: { department: null } });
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

describe('fields', () => {
  const ROLES = ['admin', 'editor', 'author', 'viewer'];
  const whoCan = async (attempt) => {
    const allowed = [];
    for (const role of ROLES) if (await attempt(await as(role))) allowed.push(role);
    return allowed.join(' ');
  };

  it.each([
    ...['id', 'title', 'content', 'status', 'publishedAt'].map((name) => [
      name,
      'draft',
      'admin editor author viewer',
    ]),
    ['authorId', 'draft', 'admin editor author'],
    ['department', 'draft', 'admin editor'],
    ['internalNotes', 'review', 'admin'],
    ['reviewComments', 'draft', 'admin'],
    ['reviewComments', 'review', 'admin editor'],
    ['tenantId', 'draft', ''],
  ])('%s of a document in %s is read by: %s', async (name, status, expected) => {
    const { id } = await addDocument(team.tenant, { authorId: team.author.id, status });
    expect(await whoCan(async (actor) => name in (await getDocument(actor, id)))).toBe(expected);
  });

  it.each([
    ['title', 'New', 'admin editor author'],
    ['content', 'New', 'admin editor author'],
    ['status', 'review', 'admin editor'],
    ['reviewComments', 'New', 'admin editor'],
    ['internalNotes', 'New', 'admin'],
    ['publishedAt', '2030-01-01', 'admin'],
    ['archived', true, ''],
  ])('%s can be set to %s by: %s', async (name, value, expected) => {
    const fresh = async () => (await addDocument(team.tenant, { authorId: team.author.id })).id;
    const updates = async (actor) =>
      (await outcomes([updateDocument(actor, await fresh(), { [name]: value })]))[0] === ok;
    const creates = async (actor) =>
      (await outcomes([createDocument(actor, { title: 'A', [name]: value })]))[0] === ok;
    const isOffered = async (actor) =>
      (await model.abilitiesOn(actor, await fresh())).writable.includes(name);
    const isOfferedNew = (actor) => model.abilities(actor).fields.create.includes(name);
    for (const attempt of [updates, creates, isOffered, isOfferedNew])
      expect(await whoCan(attempt)).toBe(expected);
  });

  it('publishes only through the action, which notes the first time', async () => {
    const [actor, { id }] = [await as('editor'), documents.sales];
    await expect(updateDocument(actor, id, { status: 'published' })).rejects.toThrow(
      'Publishing is an action',
    );
    const { publishedAt } = await publishDocument(actor, id);
    expect(publishedAt).toBeInstanceOf(Date);
    expect(await publishDocument(actor, id)).toMatchObject({ status: 'published', publishedAt });
  });
});

describe('a project', () => {
  it.each([
    ['author', undefined, undefined],
    ['author', 'reader', 'read'],
    ['author', 'contributor', 'read update'],
    ['author', 'lead', 'read update'],
    ['editor', 'lead', 'read update publish'],
    ['viewer', 'lead', 'read'],
  ])('gives an %s who is its %s, on its documents: %s', async (who, role, expected) => {
    const project = await addProject(team.tenant, role ? [[team[who], role]] : []);
    await addProject(team.tenant, [[team[who], 'lead']]);
    const { id } = await addDocument(team.tenant, { projectId: project.id, department: 'Legal' });
    const actor = await as(who);
    const abilities = await model.abilitiesOn(actor, id).catch(() => undefined);
    expect(abilities?.actions.join(' ')).toBe(expected);
    expect(await model.count(actor, { filter: { id } })).toBe(expected ? 1 : 0);
  });

  it('is led by whoever made it, and only leads add members', async () => {
    const [editor, author] = [await as('editor'), await as('author')];
    const { id: projectId } = await projects.create(editor, { name: 'Launch' });
    const add = async (actor, user, role) =>
      (await outcomes([projectMembers.create(actor, { projectId, userId: user.id, role })]))[0];
    expect(await add(author, team.author, 'reader')).toBe('invalid_input');
    expect(await add(editor, team.author, 'contributor')).toBe(ok);
    expect(await add(author, team.viewer, 'reader')).toBe(no);
    expect(await add(editor, team.author, 'lead')).toBe('conflict');
    expect(await add(editor, (await createTeam()).admin, 'reader')).toBe('invalid_input');
  });

  it('cannot be joined as its lead by someone who can only read it', async () => {
    const { id: projectId } = await addProject(team.tenant);
    const joining = projectMembers.create(await as('editor'), {
      projectId,
      userId: team.editor.id,
      role: 'lead',
    });
    expect(await outcomes([joining])).toEqual([no]);
  });

  it('cannot be deleted from under its documents', async () => {
    const { id } = await addProject(team.tenant);
    await addDocument(team.tenant, { projectId: id });
    await expect(projects.delete(await as('admin'), id)).rejects.toMatchObject({ status: 409 });
  });
});

it.each(['document', 'project'])(
  'lets not even an admin edit what is in an archived %s',
  async (what) => {
    const actor = await as('admin');
    const { id: projectId } = await addProject(team.tenant);
    const { id } = await addDocument(team.tenant, { projectId });
    const act = (action) =>
      what === 'project' ? projects.act(actor, action, projectId) : model.act(actor, action, id);
    const attempts = () =>
      outcomes([
        updateDocument(actor, id, { title: `${Math.random()}`, projectId: null }),
        publishDocument(actor, id),
      ]);

    await act('archive');
    expect(await attempts()).toEqual([no, no]);
    expect(await outcomes([deleteDocument(actor, id)])).toEqual([no]);
    expect(await outcomes([createDocument(actor, { title: 'A', projectId })])).toEqual([
      what === 'project' ? no : ok,
    ]);
    await act('restore');
    expect(await attempts()).toEqual([ok, ok]);
  },
);
