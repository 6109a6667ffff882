import { createDatabase } from '@/test/databases';

/** A new database with the tables and no rows, which spares an app of a test's own the migrations. */
export const migratedDatabase = (server = process.env.DATABASE_URL) =>
  createDatabase(server, 'TEMPLATE postgres');
