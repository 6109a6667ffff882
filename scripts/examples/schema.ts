import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { prisma } from '../bootstrap/children.js';
import { knownMigrations, migrationsFolder } from '../postgres/history';
import { composeSchema } from '../schema/compose';
import { type Block, blocksIn } from '../schema/parse';
import type { Tree } from './tree';

export type SchemaPlan = {
  models: string[];
  /** Every schema file that stays. */
  files: Map<string, string>;
  /** Each field of those that needs an example's model or enum. */
  obstacles: string[];
};

export const MIGRATION = 'remove_examples';

const FOLDER = 'prisma/schema';

export function planSchema({ kept, removed }: Tree): SchemaPlan {
  const [files, going] = [schemaIn(kept), blocksOf(schemaIn(removed))];
  const obstacles = blocksOf(files).flatMap(({ fields, source }) =>
    fields
      .filter(({ type }) => going.some(({ name }) => name === type))
      .map(({ name, type }) => `${source.file}: ${name} refers to ${type}`),
  );
  const models = going.flatMap(({ kind, name }) => (kind === 'model' ? name : []));
  return { models, files, obstacles };
}

/**
 * Compares the two schemas and no database, so that a change of the developer's which has no
 * migration yet stays out of this one.
 */
export async function dropSql({ files }: SchemaPlan): Promise<{ sql: string }> {
  const scratch = mkdtempSync(join(tmpdir(), 'gatehouse-schema-'));
  const inScratch = (file: string): string => join(scratch, file);
  try {
    for (const [file, text] of files) {
      mkdirSync(dirname(inScratch(file)), { recursive: true });
      writeFileSync(inScratch(file), text);
    }
    const next = composeSchema({ schema: inScratch(FOLDER), output: inScratch('composed') });
    const sources = [`--from-schema=${composeSchema()}`, `--to-schema=${next}`];
    await prisma(['migrate', 'diff', ...sources, '--script', `--output=${inScratch('drop.sql')}`]);
    return { sql: readFileSync(inScratch('drop.sql'), 'utf8') };
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

/**
 * The migration of a run that was interrupted, or undone with `git restore`. A second one would
 * fail on tables that are gone. It does not count once a later one has made them again.
 */
export function earlierRemoval({ models }: SchemaPlan, project?: string): string | undefined {
  const fileOf = (name: string): string => join(migrationsFolder(project), name, 'migration.sql');
  const makesOne = (name: string): boolean => {
    const sql = readFileSync(fileOf(name), 'utf8');
    return models.some((model) => sql.includes(`CREATE TABLE "${model}"`));
  };
  const isRemoval = (name: string): boolean => name.endsWith(`_${MIGRATION}`);
  const last = knownMigrations(project)
    .sort()
    .findLast((name) => isRemoval(name) || makesOne(name));
  return last && isRemoval(last) ? fileOf(last) : undefined;
}

function schemaIn(files: ReadonlyMap<string, string>): Map<string, string> {
  return new Map(
    [...files].filter(([file]) => file.startsWith(`${FOLDER}/`) && file.endsWith('.prisma')),
  );
}

function blocksOf(files: ReadonlyMap<string, string>): Block[] {
  return [...files].flatMap(([file, text]) => blocksIn({ file, text }));
}
