import { prisma } from '@/scripts/bootstrap/children.js';
import { scratchDatabase } from '@/scripts/postgres/scratch';

export default async function startPostgres(project) {
  const [database] = await Promise.all([
    scratchDatabase(),
    prisma(['generate', '--schema', 'test/filters/schema.prisma']),
  ]);
  project.provide('migratedUrl', database.url);
  return database.remove;
}
