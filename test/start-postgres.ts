import { scratchDatabase } from '@/scripts/postgres/scratch';

export default async function startPostgres(project) {
  const database = await scratchDatabase();
  project.provide('migratedUrl', database.url);
  return database.remove;
}
