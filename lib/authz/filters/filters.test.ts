/** @module-tag slow */

import { and, eq, sql } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/node-postgres';
import { pgTable, text, uuid } from 'drizzle-orm/pg-core';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { pool } from '@/server/database/client';
import {
  createTables,
  fields,
  idsByPrisma,
  idsBySql,
  prisma,
  sorted,
  storeItems,
  tables,
} from '@/test/filters/tables';
import { resources } from '@/test/filters/world';
import { compile, FilterError, toPrismaWhere, toSql } from '..';

const is = (name, operator, value) => ({ field: `resource.attributes.${name}`, operator, value });
const deny = (conditions) => ({ effect: 'deny', conditions });

function accessWith(given, { subject, ...definitions } = { resources }, type = 'item') {
  const permissions = given.map((one) => ({
    action: 'read',
    resource: type,
    ...(one.effect || one.holding ? one : { conditions: one }),
  }));
  const authz = compile({ ...definitions, roles: [{ id: 'r', permissions }] });
  return authz.for({ id: 'a', roles: ['r'], ...subject });
}

const planOf = (...args) => accessWith(...args).plan('read', args[2] ?? 'item');
const sqlOf = (...args) => toSql(planOf(...args), { tables }).text.replaceAll('::text', '');
const ALL = { all: [] };

const ITEMS = [
  { id: 'a', text: 'a_b', whole: 1, siteId: 'a' },
  { id: 'b', text: 'axb', whole: 2, parentId: 'a', twinId: 'c', siteId: 'b' },
  { id: 'c', parentId: 'a', twinId: 'a' },
].map((item) => ({ ...item, name: item.id, due: new Date(0) }));

beforeAll(async () => {
  await createTables();
  await storeItems(ITEMS);
});

describe('a plan is simplified', () => {
  it.each([
    [
      'equalities merge',
      [is('text', 'eq', 'a'), is('text', 'in', ['b', 'a'])],
      '"text" IN ($1, $2)',
    ],
    [
      'denies merge, and let null through once',
      [ALL, deny(is('text', 'eq', 'a')), deny(is('text', 'eq', 'b'))],
      '(NOT ("text" IN ($1, $2)) OR "text" IS NULL)',
    ],
    [
      'a deny takes its value out',
      [is('text', 'in', ['a', 'b']), deny(is('text', 'eq', 'a'))],
      '"text" = $1',
    ],
    ['a contradiction is never', [is('text', 'eq', 'a'), deny(is('text', 'exists'))], 'FALSE'],
    ['both halves are always', [is('name', 'eq', 'a'), is('name', 'neq', 'a')], 'TRUE'],
    [
      'a narrower grant is dropped',
      [is('real', 'gt', 1), { all: [is('real', 'gt', 1), is('flag', 'eq', true)] }],
      '"real" > $1::bigint',
    ],
    [
      'what the subject decides is gone',
      [{ all: [{ field: 'subject.id', operator: 'eq', value: 'a' }, is('text', 'exists')] }],
      '"text" IS NOT NULL',
    ],
  ])('%s', (_name, permissions, expected) => {
    expect(sqlOf(permissions)).toBe(expected);
  });

  it('asks one relation once', () => {
    expect(planOf([is('twin.text', 'eq', '$subject.id'), is('twin.text', 'eq', 'b')])).toEqual({
      kind: 'conditional',
      resource: 'item',
      condition: {
        relation: 'twin',
        resource: 'item',
        cardinality: 'one',
        key: 'twinId',
        quantifier: 'some',
        where: { attribute: 'text', type: 'string', operator: 'in', values: ['a', 'b'] },
      },
    });
  });
});

describe.each([
  ['toSql', (plan) => idsBySql(toSql(plan, { tables }))],
  ['toPrismaWhere', (plan) => idsByPrisma(toPrismaWhere(plan, { fields }))],
])('%s', (_name, select) => {
  it.each([
    [
      'two paths to one table',
      { all: [is('parent.name', 'eq', 'a'), is('twin.name', 'eq', 'c')] },
      ['b'],
    ],
    [
      'two records of one relation',
      { all: [is('children.name', 'eq', 'b'), is('children.name', 'eq', 'c')] },
      ['a'],
    ],
    ['an underscore', is('text', 'contains', 'a_b'), ['a']],
    ['a closing backslash', is('text', 'ends_with', '\\'), []],
    ['a fraction and an integer column', is('whole', 'gte', 1.5), ['b']],
    ['a number past an integer column', is('whole', 'lt', 1e10), ['a', 'b']],
    ['text and a number', is('whole', 'eq', '1'), []],
    ['a quote', is('text', 'eq', "' OR TRUE --"), []],
  ])('is exact with %s', async (_case, condition, expected) => {
    expect(await select(planOf([condition]))).toEqual(expected);
  });

  it('takes a column without a catalog to have the type of the value, or fails', async () => {
    expect(await select(planOf([is('whole', 'in', [2, 3]), is('text', 'eq', 'a_b')], {}))).toEqual([
      'a',
      'b',
    ]);
    await expect(select(planOf([is('whole', 'eq', '1')], {}))).rejects.toThrow();
  });

  it('refuses what only the check can decide', () => {
    expect(() => select(planOf([is('text', 'matches', '^a')]))).toThrow(
      'A database filter cannot express matches on text.',
    );
  });
});

it('without a catalog, is exact or throws, for each operator, column and kind of value', async () => {
  const time = new Date('2024-01-01');
  const values = ['a', '', '1', '\0', time.toISOString(), 1, true, time, [], ['a'], null];
  const operators = ['eq', 'nin', 'gt', 'contains', 'starts_with', 'subset_of', 'superset_of'];
  const row = { name: 'a', due: time };
  const rows = await storeItems([
    { ...row, id: 'a', text: 'a', whole: 1, flag: true, time, tags: ['a'] },
    {
      ...row,
      id: 'b',
      text: time.toISOString(),
      whole: 0,
      flag: false,
      time: new Date(0),
      tags: [],
    },
    { ...row, id: 'c' },
  ]);
  onTestFinished(() => storeItems(ITEMS));

  const cases = ['text', 'whole', 'flag', 'time', 'tags'].flatMap((name) =>
    operators.flatMap((operator) => [
      is(name, operator, '$subject.attributes.v'),
      { field: 'subject.attributes.v', operator, value: `$resource.attributes.${name}` },
    ]),
  );
  const renderers = {
    pg: (plan) => idsBySql(toSql(plan), 'law."Item"'),
    prisma: (plan) => idsByPrisma(toPrismaWhere(plan)),
  };
  const [wrong, exact] = [[], []];
  for (const permissions of cases.flatMap((condition) => [[condition], [ALL, deny(condition)]])) {
    for (const v of values) {
      const access = accessWith(permissions, { subject: { attributes: { v } } });
      for (const [driver, select] of Object.entries(renderers)) {
        const selected = await (async () => select(access.plan('read', 'item')))().catch(
          () => undefined,
        );
        const allowed = sorted(
          rows[driver].filter((attributes) => access.can('read', { type: 'item', attributes })),
        );
        if (selected)
          (`${selected}` === `${allowed}` ? exact : wrong).push([driver, permissions.at(-1), v]);
      }
    }
  }
  expect(wrong).toEqual([]);
  expect(exact.length).toBeGreaterThan(1000);
});

it('does not take two grants on an undeclared attribute for all records', () => {
  const access = accessWith([is('x', 'eq', 'a'), is('x', 'neq', 'a'), is('x', 'not_exists')], {});
  expect([
    access.can('read', 'item'),
    access.can('read', { type: 'item', attributes: { x: [] } }),
  ]).toEqual([false, false]);
});

it('keeps the meaning of "never" and "always" wherever Prisma nests them', async () => {
  const [never, always] = ['never', 'always'].map((kind) => toPrismaWhere({ kind }));
  const nested = [
    never,
    { AND: [never] },
    { NOT: always },
    { OR: [always, never] },
    { NOT: never },
  ];
  expect(await Promise.all(nested.map((where) => prisma().item.count({ where })))).toEqual([
    0, 0, 0, 3, 3,
  ]);
});

it('lists 50,000 locations as one parameter in SQL, and refuses to in Prisma', async () => {
  const locatedRoles = Array.from({ length: 50_000 }, (_, index) => ({
    role: 'r',
    location: index ? `${index}` : 'b',
  }));
  const located = { ...resources, item: { ...resources.item, locations: { read: 'siteId' } } };
  const plan = planOf([ALL], { resources: located, subject: { roles: [], locatedRoles } });
  expect(toSql(plan).values).toHaveLength(1);
  expect(await idsBySql(toSql(plan))).toEqual(['b']);
  expect(() => toPrismaWhere(plan)).toThrow(FilterError);
});

it('leaves a residual, and soon, where a role passes along two relations 20 deep', () => {
  const derivedRoles = [
    { resource: 'item', role: 'owner', conditions: is('text', 'eq', '$subject.id') },
    ...['parent', 'children'].map((relation) => ({
      resource: 'item',
      role: 'owner',
      relation,
      fromRole: 'owner',
    })),
  ];
  const access = accessWith([{ holding: ['owner'] }], {
    resources,
    derivedRoles,
    maxRoleDepth: 20,
  });
  expect(() => toSql(access.plan('read', 'item'), { tables })).toThrow('over 500 comparisons');
  expect(() => access.needs('read', 'item')).toThrow('over 500 relations');
});

describe('on tables with names of their own', () => {
  const [ada, bob] = ['a', 'b'].map((letter) => `${letter.repeat(8)}-0000-7000-8000-000000000000`);
  const catalog = {
    blog: { attributes: { ownerId: 'string' } },
    post: {
      attributes: { blogId: 'string', tags: 'string[]', at: 'date' },
      relations: { blog: { resource: 'blog', cardinality: 'one', key: 'blogId' } },
    },
  };
  const mapping = {
    post: { table: 'posts', columns: { blogId: 'blog_id', at: 'odd "$1" name' } },
    blog: { table: 'blogs', columns: { id: 'blog_id', ownerId: 'owner_id' } },
  };
  const postsWith = (permissions, options) =>
    toSql(planOf(permissions, { resources: catalog, subject: { id: ada } }, 'post'), {
      tables: mapping,
      ...options,
    });
  const permissions = [
    is('blog.ownerId', 'eq', '$subject.id'),
    is('blog.ownerId', 'eq', 'no uuid'),
    is('tags', 'in', ['public', 'news']),
  ];

  beforeAll(() =>
    pool().query(`
      CREATE TABLE blogs (blog_id text, owner_id uuid);
      CREATE TABLE posts (id text, tenant uuid, blog_id text, tags varchar[], "odd ""$1"" name" timestamptz);
      INSERT INTO blogs VALUES ('mine', '${ada}'), ('theirs', '${bob}');
      INSERT INTO posts VALUES
        ('own', '${ada}', 'mine', '{}', '2030-01-01 00:00:00.000500Z'),
        ('open', '${ada}', 'theirs', '{news,NULL}', '2030-01-01 00:00:00.001Z'),
        ('closed', '${ada}', 'theirs', NULL, NULL),
        ('elsewhere', '${bob}', 'mine', '{}', NULL)`),
  );

  it('works with pg', async () => {
    const { text: allowed, values } = postsWith(permissions, { alias: 'p', firstParameter: 2 });
    const query = `SELECT id FROM posts p WHERE tenant = $1 AND ${allowed} ORDER BY id`;
    expect((await pool().query(query, [ada, ...values])).rows).toEqual([
      { id: 'open' },
      { id: 'own' },
    ]);
  });

  it('works with Drizzle', async () => {
    const posts = pgTable('posts', { id: text(), tenant: uuid() });
    const { strings, values } = postsWith([...permissions, deny(is('at', 'lt', '2020-01-01'))]);
    const allowed = sql(strings, ...values.map((value) => sql.param(value)));
    const rows = drizzle(pool())
      .select({ id: posts.id })
      .from(posts)
      .where(and(eq(posts.tenant, ada), allowed));
    expect(await rows.orderBy(posts.id)).toEqual([{ id: 'open' }, { id: 'own' }]);
  });

  it.each([
    ['eq', ['own']],
    ['lte', ['own']],
    ['gt', ['open']],
  ])('compares times by the millisecond, as a Date does (%s)', async (operator, expected) => {
    expect(await idsBySql(postsWith([is('at', operator, '2030-01-01')]), 'posts')).toEqual(
      expected,
    );
  });

  it('names the mapping that a relation lacks', () => {
    expect(() => toSql(planOf([is('children.name', 'eq', 'a')]))).toThrow(
      'tables.item.relations.children',
    );
  });
});
