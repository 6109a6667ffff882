import { AbilityBuilder, subject } from '@casl/ability';
import { permittedFieldsOf } from '@casl/ability/extra';
import { accessibleBy, createPrismaAbility } from '@casl/prisma/runtime';
import { type Page, toPage } from '@/lib/paging';
import { documents } from '@/product/examples/documents/models';
import { db } from '@/server/database/client';
import type { Prisma } from '@/server/database/generated/client';
import { actorFor, TENANT } from './data';

// One page of the example's documents, three ways. All three must give the same JSON.

export type Lister = (cursor: string) => Promise<Page<object>>;

export type Scenario = { name: string; listers: Record<'gatehouse' | 'byHand' | 'casl', Lister> };

type Rule = { fields: string[]; where?: Prisma.DocumentWhereInput };

type Loaded = Record<string, unknown> & { id: string };

const LIMIT = 50;

const FOR_ALL = [
  'id',
  'title',
  'content',
  'status',
  'archived',
  'projectId',
  'publishedAt',
  'createdAt',
  'updatedAt',
];
const FOR_AUTHORS = [...FOR_ALL, 'authorId', 'author'];
const FOR_EDITORS = [...FOR_AUTHORS, 'department'];

export async function scenarios(): Promise<Scenario[]> {
  const [viewer, editor, author] = [
    await actorFor('user1'),
    await actorFor('user2'),
    await actorFor('user3'),
  ];
  const userId = author.user.id;
  const roles = ['lead', 'contributor', 'reader'];
  const own = { authorId: userId };
  const shared = {
    project: {
      is: { OR: [{ members: { some: { userId, role: { in: roles } } } }, { ownerId: userId }] },
    },
  };
  const editorRules = [
    { fields: FOR_EDITORS },
    { fields: ['reviewComments'], where: { status: 'review' } },
  ];
  const hideComments = (rows: Loaded[]): Loaded[] =>
    rows.map(
      ({ reviewComments, ...row }) =>
        (row.status === 'review' ? { ...row, reviewComments } : row) as Loaded,
    );

  return [
    {
      name: 'Viewer: every row',
      listers: {
        gatehouse: (cursor) => documents.list(viewer, { cursor }),
        byHand: async (cursor) => toPage(await load(cursor, {}, FOR_ALL), LIMIT),
        casl: (cursor) => withCasl(cursor, [{ fields: FOR_ALL }]),
      },
    },
    {
      name: 'Editor: fields by row',
      listers: {
        gatehouse: (cursor) => documents.list(editor, { cursor }),
        byHand: async (cursor) =>
          toPage(hideComments(await load(cursor, {}, [...FOR_EDITORS, 'reviewComments'])), LIMIT),
        casl: (cursor) => withCasl(cursor, editorRules),
      },
    },
    {
      name: 'Author: own, or by project',
      listers: {
        gatehouse: (cursor) => documents.list(author, { cursor }),
        byHand: async (cursor) =>
          toPage(await load(cursor, { OR: [shared, own] }, FOR_AUTHORS), LIMIT),
        casl: (cursor) =>
          withCasl(
            cursor,
            [own, shared].map((where) => ({ fields: FOR_AUTHORS, where })),
            false,
          ),
      },
    },
    {
      name: 'Viewer, with each project',
      listers: {
        gatehouse: (cursor) => documents.list(viewer, { cursor, include: ['project'] }),
        byHand: async (cursor) => toPage(await load(cursor, {}, [...FOR_ALL, 'project']), LIMIT),
        casl: (cursor) => withCasl(cursor, [{ fields: [...FOR_ALL, 'project'] }]),
      },
    },
  ];
}

const RELATED: Record<string, object> = {
  author: { select: { name: true } },
  project: {
    select: {
      id: true,
      ownerId: true,
      archived: true,
      name: true,
      description: true,
      updatedAt: true,
    },
  },
};

function load(
  cursor: string,
  where: Prisma.DocumentWhereInput,
  fields: readonly string[],
): Promise<Loaded[]> {
  const select: Prisma.DocumentSelect = Object.fromEntries(
    fields.map((name) => [name, RELATED[name] ?? true]),
  );
  return db().document.findMany({
    where: { tenantId: TENANT, id: { lt: cursor }, ...where },
    select,
    orderBy: { id: 'desc' },
    take: LIMIT + 1,
  });
}

/** Where all rules have the same fields, it is spared asking for each row's. */
async function withCasl(
  cursor: string,
  rules: readonly Rule[],
  picksFields = rules.length > 1,
): Promise<Page<object>> {
  const { can, build } = new AbilityBuilder(createPrismaAbility);
  for (const { fields, where } of rules) can('read', 'Document', fields, where as never);
  const ability = build();

  const where = accessibleBy(ability as never).ofType(
    'Document' as never,
  ) as Prisma.DocumentWhereInput;
  const rows = await load(cursor, { AND: [where] }, [
    ...new Set(rules.flatMap(({ fields }) => fields)),
  ]);
  const pick = (row: Loaded): Loaded => {
    const fields = permittedFieldsOf(ability, 'read', subject('Document', row) as never, {
      fieldsFrom: (rule) => rule.fields ?? [],
    });
    return Object.fromEntries(fields.map((name) => [name, row[name]])) as Loaded;
  };
  return toPage(picksFields ? rows.map(pick) : rows, LIMIT);
}
