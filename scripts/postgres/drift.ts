import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { prisma } from '../bootstrap/children.js';
import { composeSchema } from '../schema/compose';
import { scratchDatabase } from './scratch';

/** The SQL that would bring the migrations up to the schema, or null when they match. */
export async function missingSql(): Promise<string | null> {
  const database = await scratchDatabase();
  const file = join(mkdtempSync(join(tmpdir(), 'gatehouse-diff-')), 'migration.sql');
  try {
    const sources = ['--from-config-datasource', `--to-schema=${composeSchema()}`];
    await prisma(['migrate', 'diff', ...sources, '--script', `--output=${file}`], {
      env: { DATABASE_URL: database.url },
    });
    const sql = readFileSync(file, 'utf8');
    return /^(?!--)\S/m.test(sql) ? sql : null;
  } finally {
    rmSync(dirname(file), { recursive: true });
    await database.remove();
  }
}
