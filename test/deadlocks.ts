import { vi } from 'vitest';
import { db, transaction } from '@/server/database/client';

const [OURS, THEIRS] = [7001, 7002];

/**
 * Runs `work`, whose first `times` transactions each end in a real deadlock just after they have
 * written an audit event of this `type`. Gives its result or error, and how often it got that far.
 */
export async function withDeadlocks(type, work, times = 1) {
  // A sequence keeps its count through a rollback. The rival starts to wait first, so that it is
  // this side which closes the cycle and which PostgreSQL ends.
  await db().$executeRawUnsafe(`
    CREATE SEQUENCE tries MINVALUE 0 START 0;
    SELECT nextval('tries');
    CREATE FUNCTION collide() RETURNS trigger LANGUAGE plpgsql SET deadlock_timeout = '10ms' AS $$
    BEGIN
      PERFORM pg_advisory_xact_lock(${OURS});
      IF nextval('tries') > ${times} THEN RETURN NULL; END IF;
      WHILE NOT EXISTS (
        SELECT FROM pg_locks JOIN pg_database d ON d.oid = database
        WHERE datname = current_database() AND objid = ${OURS} AND locktype = 'advisory' AND NOT granted
      ) LOOP PERFORM pg_sleep(0.005); END LOOP;
      PERFORM pg_advisory_xact_lock(${THEIRS});
      RETURN NULL;
    END $$;
    CREATE TRIGGER collide AFTER INSERT ON "AuditEvent"
      FOR EACH ROW WHEN (NEW.type = '${type}') EXECUTE FUNCTION collide()`);
  const tries = async () => (await db().$queryRaw`SELECT last_value::int AS n FROM tries`)[0].n;

  let [ending, isSettled] = [undefined, false];
  const rival = async (tx) => {
    await tx.$executeRaw`SET LOCAL deadlock_timeout = '1h'`;
    await tx.$executeRaw`SELECT pg_advisory_xact_lock(${THEIRS})`;
    ending = Promise.allSettled([work()]).finally(() => {
      isSettled = true;
    });
    for (let round = 1; round <= times; round++) {
      const hasArrived = async () => isSettled || (await tries()) >= round;
      await vi.waitUntil(hasArrived, { timeout: 30_000, interval: 5 });
      await tx.$executeRaw`SELECT pg_advisory_lock(${OURS}), pg_advisory_unlock(${OURS})`;
    }
  };
  try {
    await transaction(rival, { timeout: 50_000 });
    const [{ value: result, reason: error }] = await ending;
    return { result, error, tries: await tries() };
  } finally {
    await db().$executeRawUnsafe('DROP FUNCTION collide CASCADE; DROP SEQUENCE tries');
  }
}
