import { db } from './client';
import { Prisma } from './generated/client';

const BATCH = 5000;

/**
 * Deletes the rows that match, a batch at a time. It passes over those that a request or another
 * instance's sweep has locked.
 */
export async function purge(model: Prisma.ModelName, where: Prisma.Sql): Promise<void> {
  const table = Prisma.raw(`"${model}"`);
  for (let deleted = BATCH; deleted === BATCH; ) {
    deleted = await db().$executeRaw`
      DELETE FROM ${table} WHERE ctid = ANY(ARRAY(
        SELECT ctid FROM ${table} WHERE ${where} LIMIT ${BATCH} FOR UPDATE SKIP LOCKED))`;
  }
}
