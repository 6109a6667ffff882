import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, unlessCurrent } from '@/scripts/bootstrap/checkout.js';
import { prisma } from '@/scripts/bootstrap/children.js';
import { schemaFiles } from '@/scripts/bootstrap/install.js';
import { composeSchema } from '@/scripts/schema/compose';
import { FIXTURE_CLIENT } from './swaps';

// Prisma takes seconds for each of these, so they are made again only when their inputs change.

const LOCK_FILE = join(ROOT, 'package-lock.json');

/** For the filters' law, which has a schema of its own. */
export function generateFiltersClient() {
  const [schema, stamp] = ['schema.prisma', 'generated/.inputs'].map((name) =>
    join(ROOT, 'test/filters', name),
  );
  return unlessCurrent(stamp, [LOCK_FILE, schema], () => prisma(['generate', '--schema', schema]));
}

/** The app's client with the fixture product's models added. Gives the SQL that makes their tables. */
export async function generateFixtureClient() {
  const client = join(ROOT, FIXTURE_CLIENT);
  const schema = composeSchema({
    extra: ['test/product/guarded/schema.prisma'],
    output: `${client}-schema`,
    client,
  });
  const tables = `${client}.sql`;
  const ends = [`--from-schema=${composeSchema()}`, `--to-schema=${schema}`];
  await unlessCurrent(join(client, '.inputs'), [LOCK_FILE, ...schemaFiles(schema)], () =>
    Promise.all([
      prisma(['generate', '--schema', schema]),
      // It wants an address, though it compares two folders and connects to nothing.
      prisma(['migrate', 'diff', ...ends, '--script', `--output=${tables}`], {
        env: { DATABASE_URL: 'postgresql://unused.invalid' },
      }),
    ]),
  );
  return readFileSync(tables, 'utf8');
}
