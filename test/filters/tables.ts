import { readFileSync } from 'node:fs';
import { PrismaPg } from '@prisma/adapter-pg';
import { pool } from '@/server/database/client';
import { singleton } from '@/server/singleton';
import { PrismaClient } from './generated/client';
import { SITES } from './world';

const USERS = [
  { id: 'a', text: 'a' },
  { id: 'b', text: null },
  { id: 'c', text: '%' },
];

export const prisma = singleton(
  'law-client',
  () => new PrismaClient({ adapter: new PrismaPg(pool(), { schema: 'law' }) }),
);

export const tables = {
  item: {
    table: ['law', 'Item'],
    relations: {
      parent: { from: 'parentId' },
      children: { to: 'parentId' },
      users: { through: { table: ['law', '_ItemToUser'], from: 'A', to: 'B' } },
    },
  },
  user: { table: ['law', 'User'] },
};

export const fields = (resource) => prisma()[resource].fields;

async function replace(table, rows) {
  await pool().query(`DELETE FROM law."${table}"`);
  await pool().query(
    `INSERT INTO law."${table}" SELECT * FROM json_populate_recordset(null::law."${table}", $1)`,
    [JSON.stringify(rows)],
  );
}

export async function createTables() {
  await pool().query(readFileSync(new URL('tables.sql', import.meta.url), 'utf8'));
  await replace('User', USERS);
  await replace(
    'Site',
    SITES.map((id) => ({ id })),
  );
}

/** Stores the items, and gives them back with their relations, as each driver reads them. */
export async function storeItems(items) {
  await replace('Item', items);
  await replace(
    '_ItemToUser',
    items.flatMap(({ id, users = [] }) => users.map((B) => ({ A: id, B }))),
  );
  await pool().query('VACUUM ANALYZE law."Item", law."_ItemToUser", law."Assignment"');

  const linked = (rows) => {
    const find = (id) => rows.find((row) => row.id === id) ?? null;
    for (const row of rows) {
      const { users = [] } = items.find(({ id }) => id === row.id);
      row.parent = find(row.parentId);
      row.twin = find(row.twinId);
      row.children = rows.filter(({ parentId }) => parentId === row.id);
      row.users = USERS.filter(({ id }) => users.includes(id));
    }
    return rows;
  };
  return {
    pg: linked((await pool().query('SELECT * FROM law."Item"')).rows),
    prisma: linked(await prisma().item.findMany()),
  };
}

/** Another user holds every role everywhere, which must count for nothing. */
export function storeAssignments({ id: userId, locatedRoles }) {
  const others = ['a', 'b', 'c'].flatMap((role) =>
    SITES.map((siteId) => ({ userId: 'other', role, siteId })),
  );
  return replace('Assignment', [
    ...others,
    ...locatedRoles.map(({ role, location: siteId }) => ({ userId, role, siteId })),
  ]);
}

export const sorted = (rows) => rows.map(({ id }) => id).sort();

export async function idsBySql({ text, values }, from = 'law."Item"') {
  return sorted((await pool().query(`SELECT id FROM ${from} WHERE ${text}`, values)).rows);
}

/** Nested, because that is where Prisma changes the meaning of an empty filter. */
export async function idsByPrisma(where) {
  return sorted(
    await prisma().item.findMany({ where: { AND: [{ OR: [where] }] }, select: { id: true } }),
  );
}
