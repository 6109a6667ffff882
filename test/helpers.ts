import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { db, transaction } from '@/server/database/client';
import { driveFlow } from '@/server/flows/api';
import { newClient, PASSWORD } from './factories';
import { outcomes } from './kit/outcomes';

export { passSeconds } from './kit/clock';
export { outcomes };

export async function tryPassword(identifier, password, { client = newClient(), ...start } = {}) {
  const { reply } = await driveFlow({ flow: 'login', ...start }, { client });
  return driveFlow({ token: reply.token, input: { identifier, password } }, { client });
}

export async function cookieFor(user) {
  return (await tryPassword(user.email, PASSWORD)).cookie.token;
}

export async function tokensFor(user) {
  return (await tryPassword(user.email, PASSWORD, { transport: 'token' })).reply.tokens;
}

/** Runs `attempt` while `change` is made but not committed, and commits once the attempt waits for it. */
export async function whileCommitting(change, attempt, waiters = 1) {
  const { result } = await transaction(async (tx) => {
    await change(tx);
    let isSettled = false;
    const pending = outcomes([attempt()]).finally(() => {
      isSettled = true;
    });
    const waiting = () =>
      db()
        .$queryRaw`SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`;
    await vi.waitUntil(async () => isSettled || (await waiting()).length >= waiters, {
      timeout: 10_000,
      interval: 10,
    });
    return { result: pending };
  });
  return (await result)[0];
}

/** Makes the database refuse audit events until the test ends. */
export async function breakAudit() {
  await db().$executeRaw`ALTER TABLE "AuditEvent" ADD CONSTRAINT broken CHECK (false) NOT VALID`;
  onTestFinished(() => db().$executeRaw`ALTER TABLE "AuditEvent" DROP CONSTRAINT broken`);
}

export async function everythingStored() {
  const [{ xml }] = await db()
    .$queryRaw`SELECT schema_to_xml('public', true, false, '')::text AS xml`;
  return xml;
}

/** Private to its owner, and removed when the test ends. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'gatehouse test '));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
