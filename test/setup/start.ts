import { filesIn } from '@/e2e/support/files';
import { productRoutes } from '@/e2e/support/product-routes';
import { replayMigrations } from '@/scripts/backup/replay';
import { generateClient } from '@/scripts/bootstrap/install.js';
import { withConnection } from '@/scripts/postgres/connection';
import { knownMigrations } from '@/scripts/postgres/history';
import { scratchDatabase } from '@/scripts/postgres/scratch';
import { createDatabase, sql } from '../databases';
import { NO_SETTINGS, TEST_SECRET } from '../settings';
import { generateFiltersClient, generateFixtureClient } from './clients';
import { REAL_PRODUCT, sourceFiles } from './suites';
import { FIXTURE_APP } from './swaps';

const routesIn = (folder) => filesIn(folder).filter((file) => /\/route\.[jt]sx?$/.test(file));

/** Once for a run. It tells each project which database to copy, and which routes its app has. */
export default async function start({ vitest }) {
  const ours = vitest.projects.filter(({ name }) => !REAL_PRODUCT.includes(name));
  const [database, tables] = await Promise.all([
    scratchDatabase(migrateQuickly),
    ours.length > 0 && generateFixtureClient(),
    ours.length > 0 && generateFiltersClient(),
    generateClient(),
  ]);
  const routes = routesIn('app');
  vitest.provide('template', database.url);
  vitest.provide('routes', routes);
  vitest.provide('settings', { ...NO_SETTINGS, AUTH_SECRET: TEST_SECRET });
  if (ours.length === 0) return database.remove;

  const withTables = await createDatabase(database.url, 'TEMPLATE postgres');
  await sql(withTables, tables);
  const hidden = productRoutes([...sourceFiles(), 'auth.config.ts']);
  vitest.provide('productFiles', hidden);
  for (const project of ours) {
    project.provide('fixtureTemplate', withTables);
    const kept = routes.filter((file) => !hidden.includes(file));
    project.provide('routes', [...kept, ...routesIn(FIXTURE_APP)]);
  }
  return database.remove;
}

/** Without starting Prisma, which `npm run check` does. The data lives for minutes, and need not outlive a crash. */
function migrateQuickly(url) {
  return withConnection(url, async (client) => {
    for (const setting of ['fsync', 'synchronous_commit', 'full_page_writes', 'autovacuum'])
      await client.query(`ALTER SYSTEM SET ${setting} = off`);
    await client.query('SELECT pg_reload_conf()');
    await replayMigrations(client, knownMigrations());
  });
}
