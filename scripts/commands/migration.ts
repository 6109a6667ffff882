import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Failure } from '../bootstrap/lifetime.js';
import { readArguments } from '../cli/arguments';
import { missingSql } from '../postgres/drift';
import { knownMigrations, migrationsFolder } from '../postgres/history';

/** Writes the migration for a schema change. It works on a scratch database, never on yours. */
export default async function migration(args: string[]): Promise<void> {
  const [name = ''] = readArguments('migration', args).words;
  if (!/^\w{1,60}$/.test(name)) {
    throw new Failure(
      'Name it in up to 60 letters, digits and _: npm run migration -- add_projects',
    );
  }
  const sql = await missingSql();
  if (!sql)
    throw new Failure('The migrations already match the schema. Change prisma/schema first.');

  console.log(`Wrote ${writeMigration(name, sql)}. Read it; the next start applies it.`);
}

/** Gives the new file's path. */
export function writeMigration(name: string, sql: string): string {
  const folder = nextMigration(name, knownMigrations(), new Date());
  const file = join(migrationsFolder(), folder, 'migration.sql');
  mkdirSync(dirname(file));
  writeFileSync(file, sql);
  return file;
}

/** A new database runs migrations in the order of their names, so this sorts last on any clock. */
export function nextMigration(name: string, known: readonly string[], now: Date): string {
  const last = known.toSorted().at(-1) ?? '';
  const time = BigInt(now.toISOString().replace(/\D/g, '').slice(0, 14));
  const after = BigInt(/^\d{14}/.exec(last)?.[0] ?? 0) + 1n;
  const next = `${time > after ? time : after}_${name}`;
  if (next > last) return next;
  throw new Failure(
    `A new migration would run before prisma/migrations/${last}. Start that folder's name with its date, as the others do, here and in each database's _prisma_migrations.`,
  );
}
